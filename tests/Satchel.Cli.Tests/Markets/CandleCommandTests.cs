using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class CandleCommandTests : IDisposable
{
    private readonly User _user = new();

    private static string Kraken => Vectors.PathOf("markets/csv/kraken_ohlcvt.csv");

    public void Dispose() => _user.Dispose();

    [Fact]
    public async Task APeriodOfAFileIsListedExactly()
    {
        var json = await _user.JsonAsync("market", "candles", "--file", Kraken, "--from", "2021-09-14", "--to", "2021-09-15");
        Assert.Equal(["2021-09-14T00:00:00Z", "2021-09-15T00:00:00Z"], json.Items("candles").Select(candle => candle.Text("time")));
        Assert.Equal("47260", json.Items("candles")[0].Text("high"));
        Assert.Equal("2114.13267011", json.Items("candles")[0].Text("volume"));
    }

    [Fact]
    public async Task WrittenFilesHoldTheSameCandlesAndAreNeverReplaced()
    {
        var (csv, json) = (_user.Files["a.csv"], _user.Files["a.JSON"]);
        await _user.JsonAsync("market", "candles", "--file", Kraken, "--out", csv);
        await _user.JsonAsync("market", "candles", "--file", csv, "--out", json);
        await _user.FailsAsync(1, "file-exists", "market", "candles", "--file", Kraken, "--out", json);
        var listed = await _user.JsonAsync("market", "candles", "--file", Kraken);
        Assert.True(
            JsonElement.DeepEquals(listed.GetProperty("candles"), JsonElement.Parse(File.ReadAllText(json)).GetProperty("candles"))
        );
    }

    [Fact]
    public async Task AnExchangesCandlesAreDrawn()
    {
        using var server = new LocalServer(_ => new Response(200, """[[1704067200000,"1.0","4.0","0.5","3.50","7.0",1704153599999]]"""));
        var chart = await _user.RunAsync(
            "market",
            "chart",
            "binance",
            "XLM/BTC",
            "1d",
            "--from",
            "2024-01-01",
            "--to",
            "2024-01-01",
            "--url",
            server.Url
        );
        Assert.Contains("Last close 3.5\n", chart.Exits(0).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task APriceIsExact()
    {
        using var server = new LocalServer(_ => new Response(200, """{"symbol":"XLMBTC","price":"0.00000310"}"""));
        Assert.Equal("0.0000031", (await _user.JsonAsync("market", "price", "binance", "xlm/btc", "--url", server.Url)).Text("price"));
    }

    [Theory]
    [InlineData("usage", "chart")]
    [InlineData("usage", "chart binance XLM/BTC")]
    [InlineData("usage", "chart binance XLM/BTC 1d --file a.csv")]
    [InlineData("bad-ending", "chart --file a.csv --out a.png")]
    [InlineData("bad-time", "chart --file a.csv --from 01/02/2024")]
    [InlineData("bad-time", "chart --file a.csv --from 2024-02-01 --to 2024-01-01")]
    public Task MistakesAreNamed(string code, string arguments) => _user.FailsAsync(2, code, ["market", .. arguments.Split(' ')]);
}
