using System.Text.Json;

namespace Satchel.Bitcoin;

/// <summary>A server's estimates for each speed, from Esplora's route or from those that mempool.space has in its place.</summary>
internal sealed record EsploraFees(FeeRates Slow, FeeRates Normal, FeeRates Fast)
{
    /// <summary>Esplora does not tell its node's relay policy. If that is stricter, the node's refusal says so.</summary>
    public static FeeRates Relay { get; } = new(null, FeePolicy.LowestRelayRate, FeePolicy.LowestRelayRate);

    public static async Task<EsploraFees> ReadAsync(EsploraApi api, CancellationToken cancellation)
    {
        // mempool.space marks its answer as deprecated with a warning, and some of its deployments have dropped the route.
        var estimates = await api.TryJsonAsync("/fee-estimates", cancellation);
        if (estimates?["warning"].IsNull != true)
        {
            var recommended = await api.TryJsonAsync("/v1/fees/precise", cancellation, mayDecline: true)
                ?? await api.TryJsonAsync("/v1/fees/recommended", cancellation, mayDecline: true);
            if (recommended is { } fees)
            {
                // Its economyFee is tied to the minimum and promises no block at all, so it is not what "slow" means.
                var relay = Relay with { Minimum = Math.Max(Relay.Minimum, RateOf(fees["minimumFee"].OrNull) ?? 0) };
                FeeRates Named(string name) => relay with { Estimate = RateOf(fees[name].OrNull) };
                return new(Named("hourFee"), Named("halfHourFee"), Named("fastestFee"));
            }
        }

        return new(Nearest(Speed.Slow), Nearest(Speed.Normal), Nearest(Speed.Fast));

        // A target with no estimate is left out. One up to twice as far will do, and else any that is sooner.
        FeeRates Nearest(Speed speed)
        {
            var target = FeeRates.TargetOf(speed);
            var targets = Enumerable.Range(target, target + 1).Concat(Enumerable.Range(1, target - 1).Reverse());
            return Relay with
            {
                Estimate = RateOf(targets.Select(blocks => estimates?[$"{blocks}"].OrNull).FirstOrDefault(found => found is not null)),
            };
        }
    }

    // The server prints doubles, so 1.007 can come as 1.0070000000000001: round to the nearest, not up.
    private static long? RateOf(Reply? reply) =>
        reply is not { } rate ? null
        : rate.Json.ValueKind == JsonValueKind.Number
        && rate.Json.TryGetDecimal(out var perByte)
        && perByte is >= 0 and <= FeeRates.Possible / 1000
            ? (long)decimal.Round(perByte * 1000, MidpointRounding.AwayFromZero)
        : throw rate.Not("a fee rate");
}
