using Satchel.Keys;

namespace Satchel.Ethereum;

internal sealed class UnsignedEthereumTransaction : UnsignedTransaction
{
    private readonly DecodedTransaction _decoded;
    private readonly Account _signer;

    public UnsignedEthereumTransaction(Network network, Account signer, ReadOnlyMemory<byte> bytes)
        : base(network, bytes)
    {
        (_decoded, _signer) = (new DecodedTransaction(bytes.ToArray()), signer);
        if (_decoded.IsSigned || !bytes.Span.SequenceEqual(_decoded.Transaction.SigningBytes()))
        {
            throw SatchelException.BadInput("bad-transaction", "These are not the bytes of an unsigned transaction. Prepare it again.");
        }

        if (_decoded.Transaction.ChainId is null)
        {
            throw SatchelException.BadInput(
                "bad-transaction",
                "The transaction has no chain id, so it would pay on every network. Prepare it again."
            );
        }

        _decoded.Transaction.RequireNetwork(network);
        Requests = [new SignatureRequest(signer, SignatureKind.Ecdsa, Keccak.Hash(bytes.Span))];
    }

    public override IReadOnlyList<SignatureRequest> Requests { get; }

    public override Explanation Explanation => _decoded.Explain(Network.Coin);

    internal override string Id => IdOf(_signer.Address, Bytes.Span);

    internal override SigningSummary Summarize(IReadOnlyList<Asset> tokens, PaymentOptions options)
    {
        var transaction = _decoded.Transaction;
        var effect = transaction.EffectFor(_signer.Address, Network.Coin);
        List<string> warnings = [.. Explanation.Warnings];
        List<Fact> facts = [.. transaction.Facts()];
        Planner.CheckFee(transaction, effect, options, warnings);
        if (TransferCall.In(transaction) is { } call)
        {
            var token = tokens.FirstOrDefault(known => known.Token == call.Token.Text);
            effect = call.Refine(effect, token ?? new Asset("units", 0, call.Token.Text));
            if (token is null)
            {
                warnings.Add("The bytes do not hold the token's decimals, so the amount is shown in its smallest unit.");
            }
        }
        else if (transaction.Data.Length > 0)
        {
            facts.Add(new("Data", Hex.Encode0x(transaction.Data)));
            warnings.AddRange(CallRisks.In(transaction.To, transaction.Data));
        }

        return new SigningSummary(effect, facts, warnings);
    }

    internal override SignedTransaction Complete(IReadOnlyList<ReadOnlyMemory<byte>> signatures)
    {
        RequireOneForEachRequest(signatures);

        // A signer need not know the parity: one of the two leads back to its key.
        if (Secp256k1.WithLowS(signatures[0].Span) is { } signature)
        {
            for (var parity = 0; parity <= 1; parity++)
            {
                var signed = new DecodedTransaction(_decoded.Transaction.WithSignature(signature, parity));
                if (signed.Sender == _signer.Address)
                {
                    return signed.ToSigned(Network);
                }
            }
        }

        throw BadSignature(Requests[0]);
    }
}
