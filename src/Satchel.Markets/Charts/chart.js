// Each row is time, open, high, low, close and volume as exact text. Floats only place the shapes; the tooltip shows the text.
const chart = document.getElementById("chart");
const up = "#0f8a6c", down = "#d1453b", grid = "#ececec";
const column = index => rows.map(row => Number(row[index]));
const x = rows.map(row => row[0].replace("T", " ").replace("Z", ""));
const [opens, highs, lows, closes, volumes] = [1, 2, 3, 4, 5].map(column);
const text = rows.map((row, i) =>
  [x[i], ...["open", "high", "low", "close", "volume"].map((name, at) => `${name} ${row[at + 1]}`)].join("<br>"));

Plotly.newPlot(chart, [
  {
    type: "candlestick", x, open: opens, high: highs, low: lows, close: closes, text, hoverinfo: "text",
    increasing: { line: { color: up, width: 1 }, fillcolor: "#fff" },
    decreasing: { line: { color: down, width: 1 }, fillcolor: down },
  },
  {
    type: "bar", x, y: volumes, yaxis: "y2", hovertext: text, hoverinfo: "text",
    marker: { color: rows.map((_, i) => closes[i] < opens[i] ? down : up) },
  },
], {
  showlegend: false,
  margin: { t: 32, r: 32, b: 48, l: 72 },
  xaxis: { type: "date", anchor: "y2", rangeslider: { visible: false }, showgrid: true, gridcolor: grid },
  yaxis: { title: { text: "Price" }, domain: [0.26, 1], tickformat: ",.12~r", fixedrange: true, automargin: true, gridcolor: grid },
  yaxis2: { title: { text: "Volume" }, domain: [0, 0.2], rangemode: "nonnegative", fixedrange: true, automargin: true, gridcolor: grid },
}, { responsive: true, displaylogo: false, modeBarButtonsToRemove: ["select2d", "lasso2d"] });

// Plotly keeps the whole period's heights when time is zoomed, so fit them to the candles in view.
chart.on("plotly_relayout", change => {
  if (!Object.keys(change).some(key => key.startsWith("xaxis"))) return;
  const [from, to] = chart.layout.xaxis.range;
  const seen = values => values.filter((_, i) => x[i] >= from && x[i] <= to);
  if (seen(x).length === 0) return;
  const low = Math.min(...seen(lows)), high = Math.max(...seen(highs)), air = (high - low || high || 1) / 20;
  Plotly.relayout(chart, { "yaxis.range": [low - air, high + air], "yaxis2.range": [0, Math.max(...seen(volumes)) * 1.05 || 1] });
});
