namespace Satchel.Bitcoin;

/// <summary>What a payment may specify on Bitcoin networks.</summary>
internal static class BitcoinOptions
{
    /// <summary>The most that Core accepts, in satoshis per 1,000 virtual bytes.</summary>
    private const long MaxRate = 10_000_000;

    public static PaymentOption FeeRate { get; } =
        new("fee-rate", "SAT/VB", "Bitcoin: satoshis per virtual byte, such as 2.5. It takes the place of --speed.") { ConcernsFee = true };

    public static PaymentOption Coin { get; } =
        new("coin", "TXID:N", "Bitcoin: spend exactly the coins given. See: satchel btc utxos") { Repeats = true };

    /// <summary>The rate that the options name, in satoshis per 1,000 virtual bytes.</summary>
    internal static long? RateIn(PaymentOptions options) =>
        options.Value(FeeRate)?.Trim().ToLowerInvariant() switch
        {
            null => null,
            var text when AmountText.TryScale(text.Replace("sat/vb", "").TrimEnd(), 3, out var rate) && rate > 0 && rate <= MaxRate =>
                (long)rate,
            var text => throw SatchelException.BadInput(
                "bad-option",
                $"--fee-rate takes satoshis per virtual byte from 0.001 to {MaxRate / 1000}, with a point for decimals, not {SafeText.Quote(text)}."
            ),
        };

    internal static string Describe(long rate) => AmountText.Format(rate, 3) + " sat/vB";
}
