using System.Text.Json;

namespace Satchel.Markets;

/// <summary>KuCoin's spot API. It allows 2,000 weight in 30 seconds, and candles weigh 3.</summary>
internal sealed class KuCoinExchange(Endpoint endpoint, TimeSpan timeout)
    : Exchange("kucoin", "KuCoin", new ExchangeHttp(endpoint, timeout) { Spacing = TimeSpan.FromMilliseconds(50) })
{
    protected override int? PageSize => 1500;

    protected override async Task<IEnumerable<Candle>> PageAsync(
        Pair pair,
        Interval interval,
        CandleRange? range,
        CancellationToken cancellation
    )
    {
        var type = interval.Name.Replace("m", "min").Replace("h", "hour").Replace("d", "day");
        var which = range is null ? "" : $"&startAt={range.First}&endAt={range.Last}";
        var rows = Read(pair, await GetAsync($"/api/v1/market/candles?symbol={Symbol(pair)}&type={type}{which}", cancellation));
        return rows.Items.Select(row => row.ToCandle(open: 1, close: 2, high: 3, low: 4, volume: 5));
    }

    protected override async Task<decimal?> LastPriceAsync(Pair pair, CancellationToken cancellation) =>
        Read(pair, await GetAsync($"/api/v1/market/orderbook/level1?symbol={Symbol(pair)}", cancellation))["price"].OrNull?.ToDecimal();

    private static string Symbol(Pair pair) => Uri.EscapeDataString($"{pair.Base}-{pair.Quote}");

    // The code decides, since a failure can come with HTTP 200.
    private Reply Read(Pair pair, (int Status, Reply Reply) answer)
    {
        var (status, reply) = answer;
        return (reply.Json.ValueKind == JsonValueKind.Object ? reply["code"].OrNull?.Text : null) switch
        {
            "200000" when status == 200 => reply["data"].OrNull ?? throw NoSuchMarket(pair),
            "900001" => throw NoSuchMarket(pair),
            { } code => throw Refusal(status, $"{code} {reply["msg"].OrNull?.Text}"),
            _ => throw (status == 200 ? reply.Not("KuCoin's") : Refusal(status, null)),
        };
    }
}
