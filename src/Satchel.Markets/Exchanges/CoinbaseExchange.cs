using System.Text.Json;

namespace Satchel.Markets;

/// <summary>The public part of the Coinbase Exchange API, which allows ten requests a second.</summary>
internal sealed class CoinbaseExchange(Endpoint endpoint, TimeSpan timeout)
    : Exchange("coinbase", "Coinbase", new ExchangeHttp(endpoint, timeout) { Spacing = TimeSpan.FromMilliseconds(110) })
{
    protected override int? PageSize => 300;

    protected override async Task<IEnumerable<Candle>> PageAsync(
        Pair pair,
        Interval interval,
        CandleRange? range,
        CancellationToken cancellation
    )
    {
        var which = range is null ? "" : $"&start={Time(range.First)}&end={Time(range.Last)}";
        var rows = Read(pair, await GetAsync($"{Product(pair)}/candles?granularity={interval.Seconds}{which}", cancellation));
        return rows.Items.Select(row => row.ToCandle(low: 1, high: 2, open: 3, close: 4, volume: 5));
    }

    protected override async Task<decimal?> LastPriceAsync(Pair pair, CancellationToken cancellation) =>
        Read(pair, await GetAsync($"{Product(pair)}/ticker", cancellation))["price"].ToDecimal();

    private static string Product(Pair pair) => "/products/" + Uri.EscapeDataString($"{pair.Base}-{pair.Quote}");

    private static string Time(long seconds) => IsoTime.Format(DateTimeOffset.FromUnixTimeSeconds(seconds));

    private Reply Read(Pair pair, (int Status, Reply Reply) answer)
    {
        var (status, reply) = answer;
        if (reply.Json.ValueKind == JsonValueKind.Object && reply["message"].OrNull is { } message)
        {
            throw status == 404 ? NoSuchMarket(pair) : Refusal(status, message.Text);
        }

        return status == 200 ? reply : throw Refusal(status, null);
    }
}
