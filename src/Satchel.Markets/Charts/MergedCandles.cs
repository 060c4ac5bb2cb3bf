namespace Satchel.Markets;

/// <summary>As many candles as a chart has room for, each made of <paramref name="Each"/> neighbours; the last may hold fewer.</summary>
internal sealed record MergedCandles(IReadOnlyList<Candle> Candles, int Each, int Total)
{
    /// <summary>What a reader must know to read the chart.</summary>
    public string Summary =>
        (Each == 1 ? $"{Total:N0} candle{(Total == 1 ? "" : "s")}." : $"{Total:N0} candles, merged {Each:N0} into one to fit.")
        + " Times are UTC."
        + (Candles[^1].IsUnfinished ? " The last is unfinished." : "");

    public static MergedCandles Of(IReadOnlyList<Candle> candles, int most)
    {
        if (candles.Count == 0)
        {
            throw SatchelException.Failed("no-candles", "There are no candles to draw. Try another period with --from and --to.");
        }

        var each = ((candles.Count - 1) / most) + 1;
        try
        {
            // Folded as they come: a group may be a million candles, too many to copy.
            List<Candle> merged = [];
            foreach (var (index, candle) in candles.Index())
            {
                if (index % each == 0)
                {
                    merged.Add(candle);
                }
                else
                {
                    merged[^1] = merged[^1].Then(candle);
                }
            }

            return new(merged, each, candles.Count);
        }
        catch (OverflowException error)
        {
            throw SatchelException.BadInput("too-large", "The volumes are too large to add up. Check the volume column.", error);
        }
    }
}
