namespace Satchel.Markets;

/// <summary>The starts of the first and the last candle wanted, in Unix seconds.</summary>
internal sealed record CandleRange(long First, long Last)
{
    /// <summary>Without a start, it holds <paramref name="latest"/> candles. Null where an exchange's newest page will do.</summary>
    public static CandleRange? Of(Interval interval, DateTimeOffset? from, DateTimeOffset? to, DateTimeOffset now, int latest)
    {
        if (from is null && to is null && latest <= Exchange.DefaultCandles)
        {
            return null;
        }

        var end = to < now ? to.Value : now;
        if (from > end)
        {
            throw Bad(from > to ? "--from is later than --to. Swap them." : "--from lies in the future. Give an earlier time.");
        }

        if ((from ?? end) < DateTimeOffset.UnixEpoch)
        {
            throw Bad("Exchanges have no times before 1970. Give a later time.");
        }

        var last = interval.Floor(end.ToUnixTimeSeconds());
        var first = from is { } start
            ? interval.Floor(start.ToUnixTimeSeconds() + interval.Seconds - 1)
            : Math.Max(0, last - ((latest - 1) * interval.Seconds));
        return (((last - first) / interval.Seconds) + 1) switch
        {
            < 1 => throw Bad($"No {interval} candle starts in that time. Give an earlier --from, or a shorter interval."),
            > Exchange.MaxCandles and var count => throw SatchelException.BadInput(
                "too-many-candles",
                $"That time holds {count} candles, and the limit is {Exchange.MaxCandles}. Use less time or a longer interval."
            ),
            _ => new CandleRange(first, last),
        };
    }

    public bool Holds(Candle candle) => candle.Time.ToUnixTimeSeconds() is var time && time >= First && time <= Last;

    private static SatchelException Bad(string message) => SatchelException.BadInput("bad-range", message);
}
