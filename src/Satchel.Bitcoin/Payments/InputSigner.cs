using NBitcoin;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>Signs for outputs of the four kinds that one key can own.</summary>
internal static class InputSigner
{
    /// <summary>The signature that one input needs.</summary>
    /// <param name="transaction">The transaction.</param>
    /// <param name="index">The input.</param>
    /// <param name="spent">What it spends.</param>
    /// <param name="hashes">From <see cref="Transaction.PrecomputeTransactionData(TxOut[])"/>, so that many inputs take linear time.</param>
    /// <param name="owner">The account that owns this input.</param>
    /// <param name="type">For a taproot input, which of the two types that cover the whole transaction.</param>
    public static SignatureRequest RequestFor(
        Transaction transaction,
        int index,
        TxOut spent,
        PrecomputedTransactionData hashes,
        Account owner,
        TaprootSigHash type = TaprootSigHash.Default
    )
    {
        if (spent.ScriptPubKey.IsScriptType(ScriptType.Taproot))
        {
            var message = transaction.GetSignatureHashTaproot(hashes, new TaprootExecutionData(index) { SigHash = type });
            return new SignatureRequest(owner, SignatureKind.Taproot, message.ToBytes());
        }

        var version = spent.ScriptPubKey.IsScriptType(ScriptType.P2PKH) ? HashVersion.Original : HashVersion.WitnessV0;
        var code = new PubKey(owner.PublicKey.ToArray()).Hash.ScriptPubKey;
        var hash = transaction.GetSignatureHash(code, index, SigHash.All, spent, version, hashes);
        return new SignatureRequest(owner, SignatureKind.Ecdsa, hash.ToBytes());
    }

    /// <summary>NBitcoin retries ECDSA until r is low, so a signature never takes more than 71 bytes in a transaction.</summary>
    public static byte[] Sign(SignatureRequest request, IKeySource keys)
    {
        using var key = KeyOf(request.Account, keys);
        var hash = new uint256(request.Message.Span);
        return request.Kind == SignatureKind.Taproot
            ? key.SignTaprootKeySpend(hash).SchnorrSignature.ToBytes()
            : key.Sign(hash).ToCompact();
    }

    /// <summary>The witness that unlocks the one input of a transaction.</summary>
    public static WitScript WitnessFor(Transaction transaction, TxOut spent, Account owner, IKeySource keys)
    {
        var request = RequestFor(transaction, 0, spent, transaction.PrecomputeTransactionData([spent]), owner);
        var signature = Sign(request, keys);
        return request.Kind == SignatureKind.Taproot ? new WitScript([signature])
            : NBitcoin.Crypto.ECDSASignature.TryParseFromCompact(signature, out var ecdsa)
                ? new WitScript([new TransactionSignature(ecdsa, SigHash.All).ToBytes(), owner.PublicKey.ToArray()])
            : throw new InvalidOperationException("A signature that was just made does not parse.");
    }

    public static Key KeyOf(Account owner, IKeySource keys)
    {
        using var secret = keys.KeyOf(Curve.Secp256k1, owner);
        var copy = secret.Bytes.ToArray();
        var key = new Key(copy, fCompressedIn: owner.PublicKey.Length == 33);
        Array.Clear(copy);
        return key;
    }
}
