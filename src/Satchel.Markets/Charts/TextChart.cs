using System.Globalization;

namespace Satchel.Markets;

/// <summary>Characters of a chart: those of a candle that rose or fell, or else (null) of the frame.</summary>
internal readonly record struct Stroke(string Text, bool? Rises = null);

/// <summary>Candles over their volume, in characters. A rising body is solid and a falling one shaded, so colour is not needed.</summary>
internal sealed class TextChart
{
    private const int PriceRows = 16;
    private const int VolumeRows = 3;
    private const string Eighths = " ▁▂▃▄▅▆▇█";

    private readonly CandleSeries _series;
    private readonly MergedCandles _merged;
    private readonly PriceScale _scale;
    private readonly long _top;
    private readonly long _bottom;
    private readonly int _margin;
    private readonly int _room;
    private readonly int _pitch;

    public TextChart(CandleSeries series, int columns)
    {
        var whole = MergedCandles.Of(series.Candles, 1).Candles[0];
        _series = series;
        _scale = PriceScale.Spanning(whole.Low, whole.High, PriceRows);
        (_top, _bottom) = (_scale.Row(whole.High), _scale.Row(whole.Low));
        _margin = new[] { _scale.Label(_top), _scale.Label(_bottom), "volume" }.Max(label => label.Length);
        _room = Math.Max(columns - _margin - 3, 18);
        _merged = MergedCandles.Of(series.Candles, _room / 2);
        _pitch = _merged.Candles.Count * 4 <= _room ? 4 : 2;
    }

    public IEnumerable<Stroke[]> Lines()
    {
        yield return [new(_series.Title)];
        yield return [];
        for (var row = _top; row >= _bottom; row--)
        {
            yield return Line(row % 2 == 0 || _top - _bottom < 4 ? _scale.Label(row) : "", candle => Price(candle, row));
        }

        var most = _merged.Candles.Max(candle => candle.Volume);
        if (most > 0)
        {
            yield return Line("", _ => " ");
            for (var row = VolumeRows - 1; row >= 0; row--)
            {
                var label =
                    row == VolumeRows - 1 ? CandleText.Short(most)
                    : row == 0 ? "volume"
                    : "";
                yield return Line(label, candle => Volume(candle.Volume / most, row));
            }
        }

        var (ticks, times) = TimeAxis();
        yield return [new($"{new string(' ', _margin)} └{ticks}")];
        yield return [new($"{new string(' ', _margin)}  {times}")];
        yield return [];
        yield return
        [
            new("█", true),
            new(" up  "),
            new("░", false),
            new($" down  Last close {CandleText.Exact(_merged.Candles[^1].Close)}"),
        ];
        yield return [new(_merged.Summary)];
    }

    private string Volume(decimal share, int row) =>
        new(Eighths[Math.Clamp((int)Math.Ceiling(share * VolumeRows * 8) - (row * 8), 0, 8)], _pitch - 1);

    private string Price(Candle candle, long row)
    {
        var (open, close) = (_scale.Row(candle.Open), _scale.Row(candle.Close));
        return row >= Math.Min(open, close) && row <= Math.Max(open, close)
                ? new(
                    candle.Close > candle.Open ? '█'
                        : candle.Close < candle.Open ? '░'
                        : '━',
                    _pitch - 1
                )
            : row >= _scale.Row(candle.Low) && row <= _scale.Row(candle.High) ? "│".PadLeft(_pitch / 2)
            : "";
    }

    private Stroke[] Line(string label, Func<Candle, string> draw) =>
        [
            new($"{label.PadLeft(_margin)} {(label is "" or "volume" ? '│' : '┤')} "),
            .. _merged.Candles.Select(candle => new Stroke(
                draw(candle).PadRight(_pitch),
                candle.Close == candle.Open ? null : candle.Close > candle.Open
            )),
        ];

    /// <summary>Each label starts under its tick, and each tick is under the candle that starts at that time.</summary>
    private (string Ticks, string Times) TimeAxis()
    {
        var candles = _merged.Candles;
        var daily = candles.All(candle => candle.Time.UtcDateTime.TimeOfDay == TimeSpan.Zero);
        var format = daily || candles[^1].Time - candles[0].Time > TimeSpan.FromDays(30) ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm";
        var ticks = new string('─', candles.Count * _pitch).ToCharArray();
        var times = "";
        DateTime? day = null;
        foreach (var (index, candle) in candles.Index())
        {
            var (column, time) = ((index * _pitch) + (_pitch / 2), candle.Time.UtcDateTime);
            var label = time.ToString(time.Date == day ? "HH:mm" : format, CultureInfo.InvariantCulture);
            if (index == 0 || (column >= times.Length + 4 && column + label.Length <= _room + 1))
            {
                ticks[column] = '┬';
                (times, day) = (times.PadRight(column) + label, time.Date);
            }
        }

        return (new string(ticks), times);
    }
}
