using System.Globalization;
using System.Net.Http.Headers;
using System.Text.Json;

namespace Satchel.Markets;

/// <summary>The ways in which exchanges say "slow down", some of them inside HTTP 200.</summary>
internal static class RateLimit
{
    /// <summary>A longer pause is reported rather than sat out.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(15);

    private const string Throttled = "EService:Throttled:";

    /// <summary>418 is Binance's ban, and 429000 is KuCoin's code.</summary>
    public static bool IsReached(int status, Reply reply) =>
        status is 429 or 418
        || (
            reply.Json.ValueKind == JsonValueKind.Object
            && reply["code"].Json is { ValueKind: JsonValueKind.String } code
            && code.ValueEquals("429000")
        )
        || KrakenErrors(reply).Any(error => error is "EAPI:Ratelimitexceeded" or "EGeneral:Toomanyrequests" || IsThrottled(error));

    /// <summary>How long the exchange asks to be left alone, if it says.</summary>
    public static TimeSpan? Pause(HttpResponseHeaders headers, Reply reply)
    {
        var now = headers.Date ?? DateTimeOffset.UtcNow;
        var pause = headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - now);
        if (
            headers.TryGetValues("gw-ratelimit-reset", out var resets)
            && int.TryParse(resets.First(), CultureInfo.InvariantCulture, out var reset)
        )
        {
            pause ??= TimeSpan.FromMilliseconds(reset);
        }

        if (
            KrakenErrors(reply).FirstOrDefault(IsThrottled) is { } error
            && long.TryParse(error.AsSpan(Throttled.Length), CultureInfo.InvariantCulture, out var until)
        )
        {
            pause ??= IsoTime.FromUnixSeconds(until) - now;
        }

        return pause < TimeSpan.Zero ? null : pause;
    }

    public static EndpointException Error(Endpoint endpoint, TimeSpan? pause)
    {
        var wait = pause is { } time ? $"{Math.Ceiling(time.TotalSeconds):0} seconds" : "a minute";
        return new("rate-limited", $"{endpoint} is limiting requests. Wait {wait}, then try again.") { RetryAfter = pause };
    }

    private static bool IsThrottled(string error) => error.StartsWith(Throttled, StringComparison.Ordinal);

    // Without spaces, as Kraken writes them both ways.
    private static IEnumerable<string> KrakenErrors(Reply reply) =>
        reply.Json.ValueKind == JsonValueKind.Object && reply["error"] is { Json.ValueKind: JsonValueKind.Array } errors
            ? errors.Items.Select(error => error.Text.Replace(" ", ""))
            : [];
}
