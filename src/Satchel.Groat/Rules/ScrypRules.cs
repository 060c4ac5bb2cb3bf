namespace Satchel.Groat;

/// <summary>A scryp payment has no nonce and no fee. These rules stand in for them: its time stops replays, and a quota stops floods.</summary>
internal static class ScrypRules
{
    /// <summary>How many milliseconds a payment's time may lie before or after its block's.</summary>
    public const long Window = 600_000;

    public const int MaxPerBlock = Block.MaxPayments / 16;

    public static Violation? CheckAllowed(Genesis genesis, PaymentTerms terms) =>
        terms.IsScryp && !genesis.Settings.Scryp
            ? new(Rule.ScrypOff, "This network's genesis switches scryp payments off. Make a standard payment instead.")
            : null;

    public static Violation? CheckShare(IReadOnlyList<Payment> payments) =>
        payments.Count(payment => payment.Terms.IsScryp) is > MaxPerBlock and var count
            ? new(Rule.TooManyScryp, $"It holds {count:N0} scryp payments, and a block may hold {MaxPerBlock:N0}.")
            : null;

    public static bool IsTimely(PaymentTerms terms, long time) => terms.Time >= 0 && Int128.Abs((Int128)terms.Time - time) <= Window;

    public static Violation? CheckWindow(PaymentTerms terms, long blockTime) =>
        terms.IsScryp && !IsTimely(terms, blockTime)
            ? new(
                Rule.ScrypTimeFar,
                $"The payment's time, {ChainTime.Format(terms.Time)}, is more than ten minutes from {ChainTime.Format(blockTime)}."
            )
            : null;

    public static Violation? CheckOrder(PaymentTerms terms, AccountState payer) =>
        terms.Time <= payer.ScrypTime
            ? new(Rule.ScrypTimeUsed, $"The payment's time, {terms.Time} ms, is not after the last of {terms.Payer}, {payer.ScrypTime} ms.")
            : null;
}
