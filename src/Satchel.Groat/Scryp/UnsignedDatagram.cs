namespace Satchel.Groat;

/// <summary>The first 76 bytes of a <see cref="ScrypDatagram"/>.</summary>
internal sealed class UnsignedDatagram : UnsignedTransaction
{
    public const string NamesNoNetwork = "The signature names no network: it pays on any that takes scryp and where the payer has funds.";

    private readonly Payment _blank;

    public UnsignedDatagram(Network network, Account signer, ReadOnlyMemory<byte> bytes)
        : base(network, bytes)
    {
        _blank = ScrypDatagram.Parse([.. bytes.Span, .. new byte[Payment.SignatureSize]]);
        Requests =
            _blank.Terms.Payer.Address == signer.Address
                ? [new SignatureRequest(signer, SignatureKind.Ed25519, bytes)]
                : throw SatchelException.BadInput("wrong-account", $"The payment is from {_blank.Terms.Payer}, not from {signer.Address}.");
    }

    public Effect Effect => _blank.Terms.ToEffect();

    public override IReadOnlyList<SignatureRequest> Requests { get; }

    public override Explanation Explanation =>
        new("scryp-unsigned-datagram", ScrypExplanation.Summary(_blank.Terms), ScrypExplanation.Fields(_blank)[..^1]);

    internal override string Id => _blank.Terms.UnsignedId(Effect.From);

    internal override SigningSummary Summarize(IReadOnlyList<Asset> tokens, PaymentOptions options) =>
        new(Effect, [new("Time", ChainTime.Format(_blank.Terms.Time))], [NamesNoNetwork]);

    internal override SignedTransaction Complete(IReadOnlyList<ReadOnlyMemory<byte>> signatures)
    {
        RequireOneForEachRequest(signatures);
        var payment = ScrypDatagram.Parse([.. Bytes.Span, .. signatures[0].Span]);
        return ScrypDatagram.Verifies(payment) ? payment.ToTransaction() : throw BadSignature(Requests[0]);
    }
}
