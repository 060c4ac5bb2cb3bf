using System.Globalization;
using Satchel.Markets;

namespace Satchel.Web;

/// <summary>Where candles go on a chart of one size. Places are percentages, so that the drawing stretches and its text does not.</summary>
public sealed class CandleLayout
{
    private const int PriceRows = 5;

    private readonly PriceScale _scale;
    private readonly long _top;
    private readonly long _bottom;
    private readonly int _timeLabels;

    internal CandleLayout(IReadOnlyList<Candle> candles, string size, int most, int timeLabels)
    {
        (Merged, Size, _timeLabels) = (MergedCandles.Of(candles, most), size, timeLabels);
        var prices = Candles.SelectMany(candle => new[] { candle.Open, candle.High, candle.Low, candle.Close }).ToList();
        var (low, high) = (prices.Min(), prices.Max());
        _scale = PriceScale.Spanning(low, high, PriceRows);
        var margin = high > low ? 0 : 1;
        _bottom = (long)Math.Floor(low / _scale.Step) - margin;
        _top = Math.Max((long)Math.Ceiling(high / _scale.Step) + margin, _bottom + 1);
        MostVolume = Candles.Max(candle => candle.Volume);
    }

    internal MergedCandles Merged { get; }

    internal IReadOnlyList<Candle> Candles => Merged.Candles;

    internal string Size { get; }

    internal decimal MostVolume { get; }

    /// <summary>The width that each candle has.</summary>
    internal decimal Pitch => 100m / Candles.Count;

    internal decimal BodyWidth => Math.Min(Pitch * 0.62m, 4);

    /// <summary>Evenly spaced, from the top edge to the bottom one.</summary>
    internal IEnumerable<(decimal Y, string Label)> Prices =>
        Enumerable.Range(0, (int)(_top - _bottom) + 1).Select(step => (100m * step / (_top - _bottom), _scale.Label(_top - step)));

    internal static string Percent(decimal place) => place.ToString("0.###", CultureInfo.InvariantCulture) + "%";

    /// <summary>The middle of a candle.</summary>
    internal decimal X(int index) => (index + 0.5m) * Pitch;

    internal decimal Y(decimal price) => (_top - (price / _scale.Step)) * 100 / (_top - _bottom);

    internal IEnumerable<(decimal X, string Date, string Time)> Times()
    {
        var isDaily = Candles.All(candle => candle.Time.UtcDateTime.TimeOfDay == TimeSpan.Zero);
        var clock =
            isDaily ? null
            : Candles.All(candle => candle.Time.Second == 0) ? "HH:mm"
            : "HH:mm:ss";
        var step = ((Candles.Count - 1) / _timeLabels) + 1;

        // A label is centred, so it needs half a step of room on either side.
        for (var index = step / 2; index + (step / 3) < Candles.Count; index += step)
        {
            var time = Candles[index].Time.UtcDateTime;
            yield return (
                X(index),
                time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                clock is null ? "" : time.ToString(clock, CultureInfo.InvariantCulture)
            );
        }
    }
}
