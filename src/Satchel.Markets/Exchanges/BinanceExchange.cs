using System.Text.Json;

namespace Satchel.Markets;

/// <summary>Binance's spot API (binance-spot-api-docs, rest-api.md). It allows 6,000 weight a minute, and these requests weigh 2.</summary>
internal sealed class BinanceExchange(Endpoint endpoint, TimeSpan timeout)
    : Exchange("binance", "Binance", new ExchangeHttp(endpoint, timeout) { Spacing = TimeSpan.FromMilliseconds(25) })
{
    protected override int? PageSize => 1000;

    protected override async Task<IEnumerable<Candle>> PageAsync(
        Pair pair,
        Interval interval,
        CandleRange? range,
        CancellationToken cancellation
    )
    {
        var which = range is null
            ? $"limit={DefaultCandles}"
            : $"limit={PageSize}&startTime={range.First * 1000}&endTime={range.Last * 1000}";
        var rows = Read(pair, await GetAsync($"/api/v3/klines?symbol={Symbol(pair)}&interval={interval}&{which}", cancellation));
        return rows.Items.Select(row => row.ToCandle(open: 1, high: 2, low: 3, close: 4, volume: 5, unitsPerSecond: 1000));
    }

    protected override async Task<decimal?> LastPriceAsync(Pair pair, CancellationToken cancellation) =>
        Read(pair, await GetAsync($"/api/v3/ticker/price?symbol={Symbol(pair)}", cancellation))["price"].ToDecimal();

    private static string Symbol(Pair pair) => Uri.EscapeDataString(pair.Base + pair.Quote);

    private Reply Read(Pair pair, (int Status, Reply Reply) answer)
    {
        var (status, reply) = answer;
        if (reply.Json.ValueKind == JsonValueKind.Object && reply["msg"].OrNull is { } message)
        {
            throw reply["code"].OrNull?.Integer == -1121 ? NoSuchMarket(pair) : Refusal(status, message.Text);
        }

        return status == 200 ? reply : throw Refusal(status, null);
    }
}
