namespace Satchel.Bench;

/// <summary>Charts a million one-minute candles, newest first and in the twelve columns of Binance's dumps.</summary>
internal sealed class MillionCandles : IBenchmark
{
    private const int Count = 1_000_000;

    public string Name => "million-candles";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var satchel = new SatchelProcess();
        using var files = new TempFolder();
        await File.WriteAllLinesAsync(files["million.csv"], Enumerable.Range(0, Count).Reverse().Select(Line));
        string[] chart = ["market", "chart", "--file", files["million.csv"]];

        var memory = await satchel.PeakMemoryAsync([.. chart, "--out", files["chart.html"]]);
        Assert.Contains("99999.5", await File.ReadAllTextAsync(files["chart.html"]), StringComparison.Ordinal);
        return [Row.Limit("Peak memory, a million candles charted as HTML", memory, 400, " MB")];
    }

    /// <summary>One candle in the middle has a high far above the rest, which merging must keep.</summary>
    private static string Line(int minute)
    {
        var (time, price) = (1_600_000_020_000 + (minute * 60_000L), 40_000 + (minute % 9_973));
        var high = minute == 654_321 ? 99_999 : price + 20;
        return $"{time},{price}.25000000,{high}.50000000,{price - 20}.75000000,{price + 1}.25000000,12.50000000,{time + 59_999},500000.1,815,6.25,250000.05,0";
    }
}
