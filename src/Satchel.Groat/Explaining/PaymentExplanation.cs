using System.Text;

namespace Satchel.Groat;

/// <summary>A payment, field by field.</summary>
internal static class PaymentExplanation
{
    /// <summary>A signed payment. A standard one's signature can be judged only when the network's <paramref name="genesis"/> is given.</summary>
    public static Explanation Of(Payment payment, Genesis? genesis = null)
    {
        var violation = genesis is null ? PaymentRules.CheckShape(payment.Terms) : PaymentRules.Check(genesis, payment);
        return new Explanation("groat-payment", Summary(payment.Terms), Fields(payment))
        {
            Id = payment.Id.ToString(),
            Warnings =
                violation is not null ? [violation.Message]
                : payment.Terms.IsScryp ? ScrypExplanation.Warnings(payment)
                : genesis is null ? ["The signature was not checked: it covers a network's genesis hash, which these bytes do not hold."]
                : [],
        };
    }

    /// <summary>The bytes that a payer signs, as <see cref="PaymentTerms.Signable"/> makes them. They may lack its key.</summary>
    public static Explanation OfSignable(ReadOnlyMemory<byte> bytes, Address payer)
    {
        var terms = new PaymentTerms(bytes[PaymentTerms.SignableOffset..]);
        var tag = PaymentTerms.Tag.Length;
        return new Explanation(
            "groat-unsigned-payment",
            Summary(terms, payer),
            [
                new(
                    "tag",
                    Encoding.ASCII.GetString(bytes.Span[..tag]),
                    0,
                    tag,
                    "Says that this is a payment, so that the signature can never pass for one on a message. Signed, but not sent."
                ),
                new(
                    "genesis",
                    Hash.Read(bytes.Span[tag..]).ToString(),
                    tag,
                    Hash.Size,
                    "The hash of this network's first block: on any other Groat network the signature is worthless. Signed, but not sent."
                ),
                .. Fields(terms, payer).Select(field => field.Shifted(PaymentTerms.SignableOffset)),
            ]
        );
    }

    public static string Summary(PaymentTerms terms, Address? payer = null) =>
        terms.Kind == PaymentKind.Standard
            ? $"{payer ?? terms.Payer.Address} pays {Coin.Of(terms.Amount)} to {terms.Payee}, with a fee of {Coin.Of(terms.Fee)}."
        : terms.IsScryp ? ScrypExplanation.Summary(terms)
        : $"A payment of the unknown kind {(byte)terms.Kind}.";

    public static Field[] Fields(Payment payment) =>
        payment.Terms.Kind == PaymentKind.Standard
            ?
            [
                .. Fields(payment.Terms, payment.Terms.Payer.Address),
                new(
                    "signature",
                    Hex.Encode(payment.Signature),
                    PaymentTerms.Size,
                    Payment.SignatureSize,
                    "The payer's Ed25519 signature over a tag, the genesis hash and the 77 bytes above. Change one bit and it fails."
                ),
            ]
        : payment.Terms.IsScryp ? [Kind(payment.Terms), .. ScrypExplanation.Fields(payment).Select(field => field.Shifted(1))]
        : [Kind(payment.Terms), new("content", Hex.Encode(payment.Bytes[1..]), 1, Payment.Size - 1, "Its meaning depends on the kind.")];

    private static Field[] Fields(PaymentTerms terms, Address payer) =>
        [
            Kind(terms),
            new(
                "payer key",
                Hex.Encode(terms.PayerKey),
                1,
                Payment.KeySize,
                terms.Payer.Address == payer
                    ? "The public key that anyone can check the signature with."
                    : "Zeros for now: the address does not reveal the public key, so the signer puts it here."
            ),
            new("payer", payer.Text, 1, 0, "The payer's address is not stored: it is the last 20 bytes of SHA-256 of that key."),
            new(
                "payee",
                terms.Payee.ToString(),
                33,
                AccountId.Size,
                "Who is paid. The prefix and checksum exist only in the written address."
            ),
            new(
                "amount",
                Coin.Of(terms.Amount).ToString(),
                53,
                8,
                $"Stored as the whole number {terms.Amount}: a groat is 1,000,000 units."
            ),
            new(
                "fee",
                Coin.Of(terms.Fee).ToString(),
                61,
                8,
                "Paid on top of the amount, to whoever mines the block that holds this payment."
            ),
            new(
                "nonce",
                $"{terms.Nonce}",
                69,
                8,
                "How many payments the payer made before. Each number works once, so a copy pays nothing."
            ),
        ];

    private static Field Kind(PaymentTerms terms)
    {
        var name = terms.Kind switch
        {
            PaymentKind.Standard => "standard",
            PaymentKind.Scryp => "scryp",
            _ => "unknown",
        };
        return new("kind", $"{(byte)terms.Kind} ({name})", 0, 1, "How to read the rest.");
    }
}
