using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>A PSBT's transaction and what its inputs spend, once the checks of BIP174 have found no contradiction between them.</summary>
internal sealed record PsbtFunds(Transaction Transaction, TxOut[] Spent, long Fee)
{
    /// <summary>Above any standard transaction. Signing legacy inputs takes time by the square of their number.</summary>
    public const int MaxCoins = 5000;

    public static PsbtFunds Of(PSBT psbt)
    {
        var transaction = psbt.GetGlobalTransaction();
        if (transaction.Inputs.Count is 0 or > MaxCoins || transaction.Outputs.Count is 0 or > MaxCoins)
        {
            throw PsbtFile.Bad($"it must have from 1 to {MaxCoins:N0} inputs, and outputs likewise");
        }

        if (transaction.Inputs.DistinctBy(input => input.PrevOut).Count() < transaction.Inputs.Count)
        {
            throw PsbtFile.Bad("it spends one coin twice");
        }

        TxOut[] spent = [.. psbt.Inputs.Select(SpentBy)];
        var fee = Total(spent) - Total(transaction.Outputs);
        return fee >= 0 ? new PsbtFunds(transaction, spent, fee) : throw PsbtFile.Bad("its outputs are worth more than its inputs");
    }

    private static long Total(IEnumerable<TxOut> outputs) =>
        outputs.Aggregate(0L, (sum, output) =>
            output.Value.Satoshi >= 0 && output.Value.Satoshi <= RawTransaction.MaxValue - sum
                ? sum + output.Value.Satoshi
                : throw PsbtFile.Bad("it has an amount that cannot exist")
        );

    private static TxOut SpentBy(PSBTInput input)
    {
        SatchelException Bad(string why) => PsbtFile.Bad($"input {input.Index} {why}");
        var spent = input.WitnessUtxo;
        if (input.NonWitnessUtxo is { } funding)
        {
            if (funding.GetHash() != input.PrevOut.Hash || input.PrevOut.N >= funding.Outputs.Count)
            {
                throw Bad("comes with a funding transaction that is not the one it spends");
            }

            var proven = funding.Outputs[input.PrevOut.N];
            spent =
                spent is null || (spent.Value == proven.Value && spent.ScriptPubKey == proven.ScriptPubKey)
                    ? proven
                    : throw Bad("states a value or script that its funding transaction contradicts");
        }

        var script = spent?.ScriptPubKey ?? throw Bad("does not say what it spends, so the fee is unknown");
        if (input.RedeemScript is { } redeem)
        {
            script = redeem.Hash.ScriptPubKey == script ? redeem : throw Bad("has a redeem script that does not belong to its coin");
        }

        if (input.WitnessScript is { } witness && witness.WitHash.ScriptPubKey != script)
        {
            throw Bad("has a witness script that does not belong to its coin");
        }

        // Without its redeem script, a P2SH coin may yet be segwit.
        var mayBeSegwit = script.IsScriptType(ScriptType.Witness) || (input.RedeemScript is null && script.IsScriptType(ScriptType.P2SH));
        return input.NonWitnessUtxo is not null || mayBeSegwit ? spent : throw Bad("is not segwit, and lacks its funding transaction");
    }
}
