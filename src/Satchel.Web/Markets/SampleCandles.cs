using Satchel.Markets;

namespace Satchel.Web;

/// <summary>A random walk, to show what a chart looks like where there is neither a network nor a file.</summary>
internal static class SampleCandles
{
    public static CandleSeries Make()
    {
        var (dice, price) = (new Random(7), 100m);
        var start = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
        List<Candle> candles = [];
        for (var day = 0; day < 90; day++)
        {
            var close = price + Cents(-300, 340);
            var (high, low) = (Math.Max(price, close) + Cents(0, 160), Math.Min(price, close) - Cents(0, 160));
            candles.Add(new(start.AddDays(day), price, high, low, close, ((high - low) * 200) + dice.Next(600)));
            price = close;
        }

        return new("Made-up sample", candles, ["These are not real prices. They are random numbers, to show how the chart works."]);

        decimal Cents(int least, int most) => dice.Next(least, most) / 100m;
    }
}
