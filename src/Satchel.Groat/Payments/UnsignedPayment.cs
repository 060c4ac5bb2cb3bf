using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>
/// What <see cref="PaymentTerms.Signable"/> makes of a standard payment. An address is only a hash of a key, so a wallet that watches
/// one prepares its payments with zeros in the key's place, and the signer's key is put there.
/// </summary>
internal sealed class UnsignedPayment : UnsignedTransaction
{
    private const int KeyOffset = PaymentTerms.SignableOffset + 1;

    private readonly Account _signer;
    private readonly PaymentTerms _terms;

    private UnsignedPayment(Network network, Account signer, byte[] bytes)
        : base(network, bytes)
    {
        (_signer, _terms) = (signer, new PaymentTerms(bytes.AsMemory(PaymentTerms.SignableOffset)));
        Requests = [new SignatureRequest(signer, SignatureKind.Ed25519, bytes)];
    }

    public override IReadOnlyList<SignatureRequest> Requests { get; }

    public override Explanation Explanation => PaymentExplanation.OfSignable(Bytes, _signer.Address);

    internal override string Id => _terms.UnsignedId(_signer.Address);

    private Hash Genesis => Hash.Read(Bytes.Span[PaymentTerms.Tag.Length..]);

    public static UnsignedPayment Read(Network network, Account signer, ReadOnlyMemory<byte> given)
    {
        var bytes = given.ToArray();
        if (
            bytes.Length != PaymentTerms.SignableOffset + PaymentTerms.Size
            || !bytes.AsSpan().StartsWith(PaymentTerms.Tag)
            || bytes[PaymentTerms.SignableOffset] != (byte)PaymentKind.Standard
        )
        {
            throw SatchelException.BadInput("bad-transaction", "These are not the bytes of an unsigned Groat payment. Prepare it again.");
        }

        var key = bytes.AsSpan(KeyOffset, Payment.KeySize);
        if (!key.ContainsAnyExcept((byte)0))
        {
            signer.PublicKey.Span.CopyTo(key);
        }
        else if (AccountId.OfKey(key).Address != signer.Address)
        {
            throw SatchelException.BadInput("wrong-account", $"The payment is from {AccountId.OfKey(key)}, not from {signer.Address}.");
        }

        var payment = new UnsignedPayment(network, signer, bytes);
        return network.Identity is null || network.Identity == payment.Genesis.ToString()
            ? payment
            : throw SatchelException.BadInput(
                "wrong-network",
                $"The payment is for the genesis {payment.Genesis}, and {network} has {network.Identity}. Check -n."
            );
    }

    internal override SigningSummary Summarize(IReadOnlyList<Asset> tokens, PaymentOptions options)
    {
        List<string> warnings = [];
        GroatPlanner.CheckFee(_terms, options, warnings);
        return new SigningSummary(_terms.ToEffect(), [new("Nonce", $"{_terms.Nonce}"), new("Genesis", $"{Genesis}")], warnings);
    }

    internal override SignedTransaction Complete(IReadOnlyList<ReadOnlyMemory<byte>> signatures)
    {
        RequireOneForEachRequest(signatures);
        return Ed25519.Verify(Bytes.Span, signatures[0].Span, _terms.PayerKey)
            ? Payment.Parse((byte[])[.. _terms.Bytes, .. signatures[0].Span]).ToTransaction()
            : throw BadSignature(Requests[0]);
    }
}
