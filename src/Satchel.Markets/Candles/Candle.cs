namespace Satchel.Markets;

/// <summary>The trades of one interval, which starts at <paramref name="Time"/>. Volume is in the base asset.</summary>
internal readonly record struct Candle(DateTimeOffset Time, decimal Open, decimal High, decimal Low, decimal Close, decimal Volume)
{
    /// <summary>Whether its interval has not ended yet, so that it will still change.</summary>
    public bool IsUnfinished { get; init; }

    /// <summary>One candle for this interval and a later one.</summary>
    public Candle Then(Candle later) =>
        new(Time, Open, Math.Max(High, later.High), Math.Min(Low, later.Low), later.Close, Volume + later.Volume)
        {
            IsUnfinished = later.IsUnfinished,
        };
}

/// <summary>Candles, oldest first and each time once, with sentences on what is missing or was assumed.</summary>
internal sealed record CandleSeries(string Title, IReadOnlyList<Candle> Candles, IReadOnlyList<string> Notes);
