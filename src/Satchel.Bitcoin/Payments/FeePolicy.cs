namespace Satchel.Bitcoin;

/// <summary>What Satchel pays when no rate is given, and which fees it questions. Rates are in satoshis per 1,000 virtual bytes.</summary>
internal static class FeePolicy
{
    /// <summary>What every version of Core relays by default, and asks a replacement to add.</summary>
    public const long CommonRelayRate = 1000;

    /// <summary>The same since Core 29.1. Older nodes and miners pass over what pays less than <see cref="CommonRelayRate"/>.</summary>
    public const long LowestRelayRate = 100;

    /// <summary>The estimate, raised to what is relayed and to a floor at which it confirms; null if there is no estimate.</summary>
    public static long? RateFor(Asset coin, Speed speed, FeeRates rates)
    {
        var floor = speed == Speed.Slow && !IsLitecoin(coin) ? LowestRelayRate : CommonRelayRate;
        return rates.Estimate is { } estimate ? Math.Max(estimate, Math.Max(rates.Minimum, floor)) : null;
    }

    /// <summary>A litecoin is worth far less than a bitcoin, so its limits are ten times as high, as its dust limit is.</summary>
    public static void Check(Amount amount, Amount fee, PaymentOptions options, List<string> warnings)
    {
        var (usual, ceiling) = IsLitecoin(fee.Asset) ? (100_000, 10_000_000) : (10_000, 1_000_000);
        Funds.CheckFee(amount, fee, fee.Asset.FromUnits(usual), fee.Asset.FromUnits(ceiling), options, warnings);
    }

    private static bool IsLitecoin(Asset coin) => coin.Symbol == "LTC";
}
