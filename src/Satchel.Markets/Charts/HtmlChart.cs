using System.Net;

namespace Satchel.Markets;

/// <summary>One page that holds its data and plotly.js, and whose policy lets it load nothing else.</summary>
internal static class HtmlChart
{
    /// <summary>Every candle is a shape in the page, and with many more than this, zooming drags.</summary>
    public const int MaxCandles = 3000;

    private const string Library = "Plotly.NET.plotly-2.28.0.min.js";

    public static void Write(CandleSeries series, Stream output)
    {
        var merged = MergedCandles.Of(series.Candles, MaxCandles);

        // Plotly reads markup in its labels, so foreign text goes in the page around the chart and never into the script.
        using var page = new StreamWriter(output, leaveOpen: true);
        page.Write(
            $$"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
              content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
            <title>{{Text(series.Title)}}</title>
            <style>
              body { margin: 0; height: 100vh; display: flex; flex-direction: column; font: 14px system-ui, sans-serif; color: #222; }
              h1 { margin: 16px 24px 4px; font-size: 20px; overflow-wrap: anywhere; }
              p { margin: 2px 24px; color: #555; }
              #chart { flex: 1; min-height: 320px; }
            </style>
            <h1>{{Text(series.Title)}}</h1>
            <p>{{merged.Summary}} Hollow candles rose and filled ones fell. Drag to zoom; double-click to see all.</p>
            {{string.Concat(series.Notes.Select(note => $"<p>{Text(note)}</p>"))}}
            <div id="chart"></div>
            <script>
            {{Read(typeof(Plotly.NET.Defaults), Library + ".LICENSE.txt")}}
            {{Read(typeof(Plotly.NET.Defaults), Library)}}
            </script>
            <script>
            const rows = [{{string.Join(
                ",\n",
                merged.Candles.Select(candle => $"[\"{string.Join("\",\"", CandleText.Cells(candle))}\"]")
            )}}];
            {{Read(typeof(HtmlChart), "chart.js")}}
            </script>
            </html>
            """
        );
    }

    private static string Text(string text) => WebUtility.HtmlEncode(SafeText.Escape(text));

    private static string Read(Type neighbour, string resource)
    {
        using var reader = new StreamReader(neighbour.Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd();
    }
}
