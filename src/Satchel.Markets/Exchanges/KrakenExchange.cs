using System.Text.Json;

namespace Satchel.Markets;

/// <summary>Kraken's spot API, which serves only the newest 720 candles and allows about one request a second.</summary>
internal sealed class KrakenExchange(Endpoint endpoint, TimeSpan timeout)
    : Exchange("kraken", "Kraken", new ExchangeHttp(endpoint, timeout) { Spacing = TimeSpan.FromSeconds(1) })
{
    protected override int? PageSize => null;

    protected override async Task<IEnumerable<Candle>> PageAsync(
        Pair pair,
        Interval interval,
        CandleRange? range,
        CancellationToken cancellation
    )
    {
        var isBuilt = interval.Name == "6h";
        var minutes = isBuilt ? 60 : interval.Seconds / 60;
        var rows = Read(pair, await GetAsync($"/0/public/OHLC?pair={Symbol(pair)}&interval={minutes}", cancellation)).Items;

        // The last row is always the running one, whatever our clock says.
        var candles = rows.Select(
            (row, index) => row.ToCandle(open: 1, high: 2, low: 3, close: 4, volume: 6) with { IsUnfinished = index == rows.Count - 1 }
        );
        return isBuilt ? Merge([.. candles.Reverse().DistinctBy(hour => hour.Time).OrderBy(hour => hour.Time)], interval) : candles;
    }

    protected override async Task<decimal?> LastPriceAsync(Pair pair, CancellationToken cancellation)
    {
        var trade = Read(pair, await GetAsync($"/0/public/Ticker?pair={Symbol(pair)}", cancellation))["c"];
        return trade.Items is [var price, ..] ? price.ToDecimal() : throw trade.Not("a trade");
    }

    // A candle whose first hours are cut off would have a wrong open and volume, so it is left out.
    private static IEnumerable<Candle> Merge(List<Candle> hours, Interval interval) =>
        hours
            .GroupBy(hour => DateTimeOffset.FromUnixTimeSeconds(interval.Floor(hour.Time.ToUnixTimeSeconds())))
            .Where(group => group.Key >= hours[0].Time)
            .Select(group => group.Aggregate((sum, hour) => sum.Then(hour)) with { Time = group.Key });

    private static string Symbol(Pair pair) => Uri.EscapeDataString(Asset(pair.Base) + Asset(pair.Quote));

    private static string Asset(string name) =>
        name switch
        {
            "BTC" => "XBT",
            "DOGE" => "XDG",
            _ => name,
        };

    private Reply Read(Pair pair, (int Status, Reply Reply) answer)
    {
        var (status, reply) = answer;
        var messages = reply.Json.ValueKind == JsonValueKind.Object ? reply["error"].OrNull?.Items : null;

        // Errors come with HTTP 200. One that starts with W is only a warning.
        var error = messages?.Select(message => message.Text).FirstOrDefault(text => !text.StartsWith('W'));
        if (error is not null || status != 200)
        {
            throw error == "EQuery:Unknown asset pair" ? NoSuchMarket(pair) : Refusal(status, error);
        }

        // The market is answered under Kraken's own id for it (XXBTZUSD for XBTUSD), beside a cursor.
        var result = reply["result"];
        return
            result.Json.ValueKind == JsonValueKind.Object
            && result.Json.EnumerateObject().Where(member => !member.NameEquals("last")).ToList() is [var market]
            ? new Reply(market.Value, "reply.result")
            : throw result.Not("one market");
    }
}
