using NBitcoin;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>Unlocks outputs of the four kinds that one key can own.</summary>
internal static class InputSigner
{
    /// <summary>Fills in one input's script and witness.</summary>
    /// <param name="transaction">The transaction.</param>
    /// <param name="index">The input.</param>
    /// <param name="spent">What all the inputs spend, in order.</param>
    /// <param name="hashes">From <see cref="Transaction.PrecomputeTransactionData(TxOut[])"/>, so that many inputs take linear time.</param>
    /// <param name="owner">The account that owns this input.</param>
    /// <param name="keys">The unlocked wallet.</param>
    public static void Sign(
        Transaction transaction,
        int index,
        TxOut[] spent,
        PrecomputedTransactionData hashes,
        Account owner,
        IKeySource keys
    )
    {
        using var key = KeyOf(owner, keys);
        var (input, script) = (transaction.Inputs[index], spent[index].ScriptPubKey);
        if (script.IsScriptType(ScriptType.Taproot))
        {
            input.WitScript = new WitScript(Op.GetPushOp(Schnorr(key, transaction, index, hashes, TaprootSigHash.Default).ToBytes()));
            return;
        }

        var isLegacy = script.IsScriptType(ScriptType.P2PKH);
        Op[] proof = [Op.GetPushOp(Ecdsa(key, transaction, index, spent[index], hashes).ToBytes()), Op.GetPushOp(key.PubKey.ToBytes())];
        input.WitScript = isLegacy ? WitScript.Empty : new WitScript(proof);
        input.ScriptSig =
            isLegacy ? new Script(proof)
            : script.IsScriptType(ScriptType.P2SH) ? new Script(Op.GetPushOp(key.PubKey.WitHash.ScriptPubKey.ToBytes()))
            : Script.Empty;
    }

    public static Key KeyOf(Account owner, IKeySource keys)
    {
        using var secret = keys.KeyOf(Curve.Secp256k1, owner);
        var copy = secret.Bytes.ToArray();
        var key = new Key(copy, fCompressedIn: owner.PublicKey.Length == 33);
        Array.Clear(copy);
        return key;
    }

    public static TaprootSignature Schnorr(
        Key key,
        Transaction transaction,
        int index,
        PrecomputedTransactionData hashes,
        TaprootSigHash type
    ) => key.SignTaprootKeySpend(transaction.GetSignatureHashTaproot(hashes, new TaprootExecutionData(index) { SigHash = type }), type);

    /// <summary>NBitcoin retries until r is low, so a signature never takes more than 71 bytes.</summary>
    public static TransactionSignature Ecdsa(Key key, Transaction transaction, int index, TxOut spent, PrecomputedTransactionData hashes)
    {
        var version = spent.ScriptPubKey.IsScriptType(ScriptType.P2PKH) ? HashVersion.Original : HashVersion.WitnessV0;
        var hash = transaction.GetSignatureHash(key.PubKey.Hash.ScriptPubKey, index, SigHash.All, spent, version, hashes);
        return new TransactionSignature(key.Sign(hash), SigHash.All);
    }
}
