namespace Satchel.Groat;

/// <summary>A scryp datagram, field by field.</summary>
internal static class ScrypExplanation
{
    /// <summary>The bare 140 bytes. Its id is the one that it has on a chain, with the kind in front.</summary>
    public static Explanation Of(ReadOnlySpan<byte> datagram)
    {
        var payment = ScrypDatagram.Parse(datagram);
        return new Explanation("scryp-datagram", Summary(payment.Terms), Fields(payment))
        {
            Id = payment.Id.ToString(),
            Warnings = Warnings(payment),
        };
    }

    public static string Summary(PaymentTerms terms) =>
        $"{terms.Payer} pays {Coin.Of(terms.Amount)} to {terms.Payee} by scryp, with no fee.";

    public static string[] Warnings(Payment payment) =>
        ScrypDatagram.Verifies(payment) ? [] : ["The signature is not good: the payer did not sign these bytes."];

    /// <summary>The offsets are those in the datagram.</summary>
    public static Field[] Fields(Payment payment)
    {
        var terms = payment.Terms;
        return
        [
            new(
                "time",
                ChainTime.Format(terms.Time),
                0,
                8,
                $"Stored as {(ulong)terms.Time} ms. It must be later than the payer's last, so a copy pays nothing, "
                    + "and within ten minutes of its block's."
            ),
            new(
                "amount",
                Coin.Of(terms.Amount).ToString(),
                ScrypDatagram.AmountOffset,
                4,
                $"Stored as the whole number {terms.Amount}: a groat is 1,000,000 units."
            ),
            new("payee key", Hex.Encode(terms.PayeeKey), ScrypDatagram.PayeeOffset, Payment.KeySize, "The public key of who is paid."),
            new("payee", terms.Payee.ToString(), ScrypDatagram.PayeeOffset, 0, "Not stored: the last 20 bytes of SHA-256 of that key."),
            new(
                "payer key",
                Hex.Encode(terms.PayerKey),
                ScrypDatagram.PayerOffset,
                Payment.KeySize,
                "The public key that anyone can check the signature with."
            ),
            new("payer", terms.Payer.ToString(), ScrypDatagram.PayerOffset, 0, "Not stored: the last 20 bytes of SHA-256 of that key."),
            new(
                "signature",
                Hex.Encode(payment.Signature),
                ScrypDatagram.SignatureOffset,
                Payment.SignatureSize,
                "The payer's Ed25519 signature over the four stored fields above. It names no network, so it is good on all that take scryp."
            ),
        ];
    }
}
