using System.Globalization;

namespace Satchel.Markets;

/// <summary>The times at which wanted candles start, both ends included. A missing end is open.</summary>
internal sealed record Period(DateTimeOffset? From, DateTimeOffset? To)
{
    private static readonly string[] Formats =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd HH:mmK",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFK",
    ];

    public static Period Parse(string? from, string? to)
    {
        var period = new Period(Time(from, "--from"), Time(to, "--to"));
        return period.From > period.To ? throw SatchelException.BadInput("bad-time", "--from is later than --to. Swap them.") : period;
    }

    public CandleSeries Cut(CandleSeries series)
    {
        if (series.Candles is not [var first, ..] || (Holds(first) && Holds(series.Candles[^1])))
        {
            return series;
        }

        List<Candle> kept = [.. series.Candles.Where(Holds)];
        var covered = $"{IsoTime.Format(first.Time)} to {IsoTime.Format(series.Candles[^1].Time)}";
        return kept.Count > 0
            ? series with
            {
                Candles = kept,
            }
            : series with
            {
                Candles = [],
                Notes = [.. series.Notes, $"No candle starts in that period: they run from {covered}."],
            };
    }

    private static DateTimeOffset? Time(string? text, string option) =>
        text is null ? null
        : DateTimeOffset.TryParseExact(
            text.Trim().ToUpperInvariant(),
            Formats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        )
            ? time.ToUniversalTime()
        : throw SatchelException.BadInput(
            "bad-time",
            $"{option} takes a time in UTC such as 2024-01-31 or 2024-01-31T14:30, not {SafeText.Quote(text)}."
        );

    private bool Holds(Candle candle) => !(candle.Time < From || candle.Time > To);
}
