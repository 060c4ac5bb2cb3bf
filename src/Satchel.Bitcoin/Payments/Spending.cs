using System.Globalization;
using NBitcoin;
using Network = Satchel.Core.Network;

namespace Satchel.Bitcoin;

/// <summary>An unsigned transaction, with the coins that it spends in order, its change address if it has one, and its plan.</summary>
internal sealed record Spending(Transaction Transaction, IReadOnlyList<Coin> Inputs, OwnScript? Change, Plan Plan)
{
    /// <summary>The note with a height at which the inputs were unspent.</summary>
    public const string PlannedAt = "height";

    private const string ChangeNote = "change";
    private const string InputsNote = "inputs";

    /// <summary>Signals that a higher fee may replace the transaction (BIP125).</summary>
    private const uint Replaceable = 0xFFFF_FFFD;

    /// <summary>Inputs and outputs are sorted (BIP69), so their order does not tell which output is change.</summary>
    public static Spending Of(
        Account payer,
        Purse purse,
        Selection chosen,
        IReadOnlyList<TxOut> payees,
        OwnScript change,
        PaymentOptions options,
        List<string> warnings
    )
    {
        var network = purse.Keychain.Network;
        var inputs = chosen
            .Coins.OrderBy(coin => coin.OutPoint.Hash.ToString(), StringComparer.Ordinal)
            .ThenBy(coin => coin.Index)
            .ToList();
        var changeOutput = chosen.Change == 0 ? null : new TxOut(Money.Satoshis(chosen.Change), Script.FromBytesUnsafe(change.Script));
        var draft = Consensus.Main.ConsensusFactory.CreateTransaction();
        draft.Version = 2;
        draft.Inputs.AddRange(inputs.Select(coin => new TxIn(coin.OutPoint) { Sequence = Replaceable }));
        draft.Outputs.AddRange(
            payees
                .Append(changeOutput)
                .OfType<TxOut>()
                .OrderBy(output => output.Value)
                .ThenBy(output => output.ScriptPubKey.ToHex(), StringComparer.Ordinal)
        );
        var weight = Sizes.Weight(
            change,
            inputs.Count,
            draft.Outputs.Count,
            draft.Outputs.Sum(output => (long)Sizes.OutputWeight(output.ScriptPubKey.Length))
        );
        if (weight > Sizes.MaxWeight)
        {
            throw SatchelException.Failed(
                "too-large",
                $"With {inputs.Count} coins and {draft.Outputs.Count} outputs this is heavier than nodes relay. Split it into smaller payments."
            );
        }

        // All that is shown is read back from the bytes.
        var bytes = draft.ToBytes();
        var transaction = RawTransaction.TryParse(bytes)!;
        var changeAt = draft.Outputs.FindIndex(output => ReferenceEquals(output, changeOutput));
        var fee = network.Coin.FromUnits(
            transaction.Inputs.Sum(input => purse.CoinAt(input.PrevOut)!.Value) - transaction.TotalOut.Satoshi
        );
        var effect = transaction.EffectOf(network, changeAt) with { From = payer.Address, Fee = fee };
        effect = payees.Count == 0 ? effect with { To = change.Address } : effect;
        BitcoinOptions.CheckFee(effect.Amount, fee, options, warnings);

        var kept =
            purse
                .Unspent.Except(inputs)
                .Where(coin => coin.Funding.Height is not null || !coin.Funding.Transaction.Inputs.Exists(IsTakenOver))
                .Sum(coin => coin.Value)
            + transaction.Outputs.Where(output => purse.OwnerOf(output.ScriptPubKey) is not null).Sum(output => output.Value.Satoshi);
        var plan = new Plan(
            payer,
            bytes,
            effect,
            TransactionExplanation.Explain(bytes, network) with
            {
                Id = null,
                Warnings = [],
            },
            network.Coin.FromUnits(kept)
        )
        {
            Payees = "(several payees)",
            Facts =
            [
                new(
                    "Fee rate",
                    $"{BitcoinOptions.Describe((long)fee.Units * 1000 / Sizes.VirtualBytes(weight))} on {Sizes.VirtualBytes(weight)} vB"
                ),
                new("Coins", $"{inputs.Count}, worth {network.Coin.FromUnits(inputs.Sum(coin => coin.Value))}"),
                new(
                    "Change",
                    changeAt < 0 ? "none" : $"{network.Coin.FromUnits(transaction.Outputs[changeAt].Value.Satoshi)} to {change.Address}"
                ),
            ],
            Warnings = warnings,
            Notes = new Dictionary<string, string>
            {
                [PlannedAt] = $"{purse.Activity.Tip}",
                [ChangeNote] = $"{changeAt}",
                [Ancestry.Note] = Ancestry.Of(purse, inputs),
                [InputsNote] = string.Join(' ', inputs.Select(coin => $"{(int)coin.Owner.Branch}/{coin.Owner.Index}/{coin.Value}")),
            },
        };
        return new Spending(transaction, inputs, changeAt < 0 ? null : change, plan);

        bool IsTakenOver(TxIn other) => inputs.Exists(coin => coin.OutPoint == other.PrevOut);
    }

    /// <summary>Signs a plan's bytes. Its notes say which address owns each input, and what that input is worth.</summary>
    public static SignedTransaction Sign(Plan plan, Network network, IKeySource keys)
    {
        var keychain = new Keychain(network, plan.Account);
        var inputs = plan.Notes[InputsNote]
            .Split(' ')
            .Select(input => Array.ConvertAll(input.Split('/'), part => long.Parse(part, CultureInfo.InvariantCulture)))
            .Select(input => (Owner: keychain.At((Branch)input[0], (int)input[1]), Value: input[2]))
            .ToList();
        TxOut[] spent = [.. inputs.Select(input => new TxOut(Money.Satoshis(input.Value), Script.FromBytesUnsafe(input.Owner.Script)))];
        var transaction = RawTransaction.TryParse(plan.Bytes.ToArray())!;
        var hashes = transaction.PrecomputeTransactionData(spent);
        foreach (var (index, input) in inputs.Index())
        {
            InputSigner.Sign(transaction, index, spent, hashes, input.Owner.Account!, keys);
        }

        return new SignedTransaction(transaction.GetHash().ToString(), transaction.ToHex(), plan.Effect) { Notes = plan.Notes };
    }

    /// <summary>Which output is change; -1 for none. In a transaction that was made elsewhere, it is the first that pays the change branch.</summary>
    public static int ChangeIndexOf(SignedTransaction signed, Purse purse) =>
        signed.Notes.TryGetValue(ChangeNote, out var note)
            ? int.Parse(note, CultureInfo.InvariantCulture)
            : signed.Decode().Outputs.FindIndex(output => purse.OwnerOf(output.ScriptPubKey)?.Branch == Branch.Change);
}
