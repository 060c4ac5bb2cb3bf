using NBitcoin;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>The signer of BIP174. It adds signatures and finalizes nothing, so that other signers can follow.</summary>
internal static class PsbtSigner
{
    public static PSBT Sign(PsbtReview review, IKeySource keys)
    {
        var (psbt, (transaction, spent, _)) = (review.Psbt.Clone(), review.Funds);
        var hashes = transaction.PrecomputeTransactionData(spent);
        foreach (var index in review.ToSign)
        {
            var (input, owner) = (psbt.Inputs[index], review.Inputs[index]!.Account!);
            using var key = KeyOf(owner, keys);
            PsbtCreator.Describe(input, owner);
            input.WitnessUtxo = spent[index].ScriptPubKey.IsScriptType(ScriptType.P2PKH) ? null : spent[index];
            if (spent[index].ScriptPubKey.IsScriptType(ScriptType.Taproot))
            {
                var type = input.TaprootSighashType ?? TaprootSigHash.Default;
                var message = transaction.GetSignatureHashTaproot(hashes, new TaprootExecutionData(index) { SigHash = type });
                input.TaprootKeySignature = key.SignTaprootKeySpend(message, type);
            }
            else
            {
                var version = spent[index].ScriptPubKey.IsScriptType(ScriptType.P2PKH) ? HashVersion.Original : HashVersion.WitnessV0;
                var hash = transaction.GetSignatureHash(key.PubKey.Hash.ScriptPubKey, index, SigHash.All, spent[index], version, hashes);
                input.PartialSigs[key.PubKey] = new TransactionSignature(key.Sign(hash), SigHash.All);
            }
        }

        return psbt;
    }

    private static Key KeyOf(Account owner, IKeySource keys)
    {
        using var secret = keys.KeyOf(Curve.Secp256k1, owner);
        var copy = secret.Bytes.ToArray();
        var key = new Key(copy, fCompressedIn: owner.PublicKey.Length == 33);
        Array.Clear(copy);
        return key;
    }
}
