namespace Satchel.Markets;

/// <summary>The time that one candle covers. Candles start at whole multiples of it since 1970, in UTC.</summary>
internal sealed record Interval
{
    private Interval(string name, long seconds) => (Name, Seconds) = (name, seconds);

    public static IReadOnlyList<Interval> All { get; } =
    [new("1m", 60), new("5m", 300), new("15m", 900), new("1h", 3600), new("6h", 21_600), new("1d", 86_400)];

    public string Name { get; }

    public long Seconds { get; }

    public TimeSpan Length => TimeSpan.FromSeconds(Seconds);

    /// <summary>Takes any case, except that a capital M is refused: on many charts it means months.</summary>
    public static Interval Parse(string text) =>
        All.FirstOrDefault(interval => interval.Name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase) && !text.Contains('M'))
        ?? throw SatchelException.BadInput(
            "bad-interval",
            $"Cannot read {SafeText.Quote(text)} as an interval. Use {string.Join(", ", All)}."
        );

    /// <summary>The start of the candle that holds a time, both in Unix seconds.</summary>
    public long Floor(long time) => time - (time % Seconds);

    public override string ToString() => Name;
}
