namespace Satchel.Groat;

/// <summary>The rules that need one payment and no accounts.</summary>
internal static class PaymentRules
{
    /// <summary>All that can be checked without knowing the network.</summary>
    public static Violation? CheckShape(PaymentTerms terms) =>
        terms.Kind is not (PaymentKind.Standard or PaymentKind.Scryp)
            ? new(Rule.UnknownKind, $"The payment is of kind {(byte)terms.Kind}, and only kinds 1 and 2 exist.")
        : terms.Amount > ulong.MaxValue - terms.Fee
            ? new(Rule.AmountOverflow, "The payment's amount and fee add up to more than 64 bits can hold.")
        : null;

    public static Violation? Check(Genesis genesis, Payment payment) =>
        CheckShape(payment.Terms)
        ?? ScrypRules.CheckAllowed(genesis, payment.Terms)
        ?? (
            payment.IsSignedFor(genesis)
                ? null
                : new(
                    Rule.BadSignature,
                    payment.Terms.IsScryp
                        ? "The signature is not good: the payer did not sign these bytes."
                        : "The signature is not good on this chain. The payment may be for another Groat network, or was altered."
                )
        );
}
