using NBitcoin;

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
            using var key = InputSigner.KeyOf(owner, keys);
            PsbtCreator.Describe(input, owner);
            input.WitnessUtxo = spent[index].ScriptPubKey.IsScriptType(ScriptType.P2PKH) ? null : spent[index];
            if (spent[index].ScriptPubKey.IsScriptType(ScriptType.Taproot))
            {
                var type = input.TaprootSighashType ?? TaprootSigHash.Default;
                input.TaprootKeySignature = InputSigner.Schnorr(key, transaction, index, hashes, type);
            }
            else
            {
                input.PartialSigs[key.PubKey] = InputSigner.Ecdsa(key, transaction, index, spent[index], hashes);
            }
        }

        return psbt;
    }
}
