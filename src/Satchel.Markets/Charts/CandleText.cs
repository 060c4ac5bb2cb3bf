using System.Globalization;
using System.Text.Json;

namespace Satchel.Markets;

/// <summary>Candles as exact text, written one at a time so that a million need no more memory than they have.</summary>
internal static class CandleText
{
    public static readonly string[] Headings = ["time", "open", "high", "low", "close", "volume"];

    /// <summary>Every digit, with no exponent and no trailing zeros.</summary>
    public static string Exact(decimal number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        return text.Contains('.') ? text.TrimEnd('0').TrimEnd('.') : text;
    }

    /// <summary>Three digits in at most six characters.</summary>
    public static string Short(decimal volume)
    {
        var (unit, suffix) = volume switch
        {
            >= 1e12m => (1e12m, "T"),
            >= 1e9m => (1e9m, "B"),
            >= 1e6m => (1e6m, "M"),
            >= 1e3m => (1e3m, "k"),
            _ => (1m, ""),
        };
        var format = (volume / unit) switch
        {
            >= 100 => "0",
            >= 10 => "0.#",
            >= 1 => "0.##",
            _ => "0.####",
        };
        return volume is >= 1e15m or < 0.001m
            ? volume.ToString("0e0", CultureInfo.InvariantCulture)
            : (volume / unit).ToString(format, CultureInfo.InvariantCulture) + suffix;
    }

    /// <summary>The values under <see cref="Headings"/>.</summary>
    public static string[] Cells(Candle candle) =>
        [IsoTime.Format(candle.Time), Exact(candle.Open), Exact(candle.High), Exact(candle.Low), Exact(candle.Close), Exact(candle.Volume)];

    /// <summary>Only times and numbers are written, so nothing needs quoting and a spreadsheet finds nothing to run.</summary>
    public static void WriteCsv(CandleSeries series, Stream output)
    {
        using var writer = new StreamWriter(output, leaveOpen: true) { NewLine = "\r\n" };
        foreach (var row in series.Candles.Select(Cells).Prepend(Headings))
        {
            writer.WriteLine(string.Join(',', row));
        }
    }

    public static void WriteJson(CandleSeries series, Stream output)
    {
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true });
        WriteJson(series, json, json.Flush);
    }

    /// <summary>Calls <paramref name="drain"/> whenever enough is written to pass on.</summary>
    public static void WriteJson(CandleSeries series, Utf8JsonWriter json, Action drain)
    {
        json.WriteStartObject();
        json.WriteString("title", series.Title);
        json.WriteStartArray("notes");
        foreach (var note in series.Notes)
        {
            json.WriteStringValue(note);
        }

        json.WriteEndArray();
        json.WriteStartArray("candles");
        foreach (var candle in series.Candles)
        {
            json.WriteStartObject();
            foreach (var (name, value) in Headings.Zip(Cells(candle)))
            {
                json.WriteString(name, value);
            }

            json.WriteBoolean("unfinished", candle.IsUnfinished);
            json.WriteEndObject();
            if (json.BytesPending >= 32_768)
            {
                drain();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
