using NBitcoin;
using Network = Satchel.Core.Network;

namespace Satchel.Bitcoin;

/// <summary>Works out payments and their replacements from a synced utxos. It talks to nobody.</summary>
internal sealed class Planner(
    Account payer,
    UtxoSet utxos,
    FeeRates rates,
    IReadOnlyList<SignedTransaction> inFlight,
    PaymentOptions options
)
{
    private readonly Network _network = utxos.Keychain.Network;
    private readonly Spendable _spendable = new(utxos, inFlight);
    private readonly List<string> _warnings = [];

    private OwnScript Change => field ??= _spendable.ChangeAddress();

    private long? Suggested => FeePolicy.RateFor(_network.Coin, Speeds.In(options), rates);

    /// <summary>Why no transaction can pay this, whatever the utxos holds; else null.</summary>
    public static SatchelException? ObjectionTo(Network network, Destination payee, Amount? amount)
    {
        var dust = network.Coin.FromUnits(Sizes.Dust(network, payee.Script));
        return amount < dust
                ? SatchelException.Failed(
                    "dust",
                    $"{amount} is dust, which nodes do not relay. The least that {payee.Address} can be paid is {dust} ({dust.Units} sat)."
                )
            : amount?.Units > RawTransaction.MaxValue
                ? SatchelException.Failed("insufficient-funds", $"{amount} is more than will ever exist.")
            : null;
    }

    /// <summary>Pays each payee its amount. One payee with no amount gets all that the fee leaves.</summary>
    public Plan Pay(IReadOnlyList<(Destination To, Amount? Amount)> payees)
    {
        RequireCredibleRates();
        var rate = BitcoinOptions.RateIn(options)
            ?? Suggested
            ?? throw SatchelException.BadInput(
                "fee-rate-needed",
                $"The backend has no fee estimate. Say what to pay with --fee-rate, such as --fee-rate {AmountText.Format(Math.Max(rates.Minimum, FeePolicy.CommonRelayRate), 3)}."
            );
        RequireRate(rate, rates.Minimum, "that the backend relays");
        var outputs = payees.Select(payee => OutputFor(payee.To, payee.Amount)).ToList();
        var named = _spendable.Named(options.All(BitcoinOptions.Coin), _warnings);
        var feeOf = Fees(outputs, weight => Sizes.FeeAt(rate, weight));
        var selection = SelectionFor(outputs, feeOf);
        var chosen =
            payees is [{ Amount: null }] ? null
            : named.Count > 0 ? selection.Exactly(named)
            : selection.From([], _spendable.Mature) ?? selection.From([], _spendable.Trusted);
        if (chosen is null)
        {
            var all = named.Count > 0 ? named : [.. _spendable.Trusted.Where(selection.IsWorthSpending)];
            var (held, fee) = (all.Sum(coin => coin.Value), feeOf(Math.Max(all.Count, 1), false));
            if (payees is not [{ Amount: null }] || held - fee < Sizes.Dust(_network, payees[0].To.Script))
            {
                throw Lacking(outputs, held, fee, named.Count > 0 ? "the coins given hold" : "the account can spend");
            }

            outputs[0].Value = held - fee;
            chosen = new Selection(all, 0);
        }

        return Finish(outputs, chosen, feeOf(chosen.Coins.Count, false));
    }

    /// <summary>
    /// The newest version's inputs, and more if the fee needs them, so that it conflicts with every version. Its payees get the same;
    /// in a cancellation they get nothing. The rules are BIP125's.
    /// </summary>
    public Plan Replace(IReadOnlyList<SignedTransaction> versions, bool cancel)
    {
        var old = versions[^1].Decode();
        var inputs = old
            .Inputs.Select(input =>
                utxos.CoinAt(input.PrevOut)
                ?? throw NotReplaceable("it spends a coin that is not this account's, or whose own transaction the node no longer has")
            )
            .ToList();
        if (inputs.Exists(utxos.IsSpentInBlock))
        {
            throw NotReplaceable("its coins are spent in a block already");
        }

        if (inputs.Find(coin => !coin.CanBeSigned) is { } unproven)
        {
            throw NotReplaceable($"its coin {unproven.Claim} {Spendable.Unprovable}");
        }

        var ids = versions.Select(version => version.Id).ToHashSet();
        if (inFlight.FirstOrDefault(open => open.Effect.Claims.Any(claim => ids.Contains(claim[..64]))) is { } child)
        {
            throw NotReplaceable(
                $"your payment {child.Id} spends its change, and would be lost with it. Bump that one instead, which speeds up both"
            );
        }

        RequireCredibleRates();
        var oldFee = inputs.Sum(coin => coin.Value) - old.TotalOut.Satoshi;
        var oldRate = oldFee * 1000 / old.GetVirtualSize();
        var least = Math.Max(oldRate + rates.Increment, rates.Minimum);

        // Unless the user chooses, the step is one that older nodes relay too.
        var relayed = Math.Max(least, oldRate + FeePolicy.CommonRelayRate);
        var rate = BitcoinOptions.RateIn(options) ?? Math.Max(Suggested ?? 0, relayed * 5 / 4);
        RequireRate(rate, least, "that outbids the pending version");

        var changeAt = TransactionDraft.ChangeIndexOf(versions[^1], utxos);
        var outputs = cancel ? [] : old.Outputs.Where((_, index) => index != changeAt).ToList();
        var feeOf = Fees(outputs, weight => Math.Max(Sizes.FeeAt(rate, weight), oldFee + Sizes.FeeAt(rates.Increment, weight)));

        // A transaction needs an output, so one with no payee must keep its change.
        var selection =
            outputs.Count > 0
                ? SelectionFor(outputs, feeOf)
                : new CoinSelection(0, (count, change) => feeOf(count, true) + (change ? 0 : Dust), Dust);
        var chosen = selection.From(inputs, _spendable.Mature)
            ?? throw SatchelException.Failed(
                "insufficient-funds",
                "The account has no confirmed coins left to pay a higher fee with, and Satchel does not take it from the payee."
                    + (cancel ? "" : " Cancel the payment, and send a smaller one.")
            );
        return Finish(outputs, chosen, feeOf(chosen.Coins.Count, false));
    }

    private long Dust => Sizes.Dust(_network, Change.Script);

    private static void RequireRate(long rate, long least, string why)
    {
        if (rate < least)
        {
            throw SatchelException.Failed(
                "fee-too-low",
                $"{BitcoinOptions.Describe(rate)} is below {BitcoinOptions.Describe(least)}, the least {why}. Raise --fee-rate."
            );
        }
    }

    private static SatchelException NotReplaceable(string why) =>
        SatchelException.Failed("not-replaceable", $"The transaction cannot be replaced: {why}.");

    // The limit on the whole fee would still let a faulty server take 0.01 coin from every payment.
    private void RequireCredibleRates()
    {
        var asked = Math.Max(rates.Estimate ?? 0, Math.Max(rates.Minimum, rates.Increment));
        if (asked > FeeRates.Credible && BitcoinOptions.RateIn(options) is null && !options.Has(PaymentOption.AllowHighFee))
        {
            throw SatchelException.Failed(
                "fee-too-high",
                $"The backend asks for {BitcoinOptions.Describe(asked)}, and Satchel takes its word only up to "
                    + $"{BitcoinOptions.Describe(FeeRates.Credible)}. Nothing was signed. Give --fee-rate, or add --allow-high-fee."
            );
        }
    }

    private TxOut OutputFor(Destination payee, Amount? amount)
    {
        if (ObjectionTo(_network, payee, amount) is { } objection)
        {
            throw objection;
        }

        if (payee.Script is [>= 0x51 and <= 0x60, ..] and not [0x51, 32, ..])
        {
            _warnings.Add(
                $"{payee.Address} is of a witness version that has no rules yet. Until it has, any miner can take what is sent there."
            );
        }

        return new TxOut(Money.Satoshis((long)(amount?.Units ?? 0)), Script.FromBytesUnsafe(payee.Script));
    }

    private Func<int, bool, long> Fees(List<TxOut> outputs, Func<long, long> feeForWeight)
    {
        var weight = outputs.Sum(output => (long)Sizes.OutputWeight(output.ScriptPubKey.Length));
        return (inputs, change) =>
            feeForWeight(
                Sizes.Weight(
                    Change,
                    inputs,
                    outputs.Count + (change ? 1 : 0),
                    weight + (change ? Sizes.OutputWeight(Change.Script.Length) : 0)
                )
            );
    }

    private CoinSelection SelectionFor(List<TxOut> outputs, Func<int, bool, long> feeOf) =>
        new(outputs.Sum(output => output.Value.Satoshi), feeOf, Dust);

    private SatchelException Lacking(List<TxOut> outputs, long held, long fee, string holds)
    {
        var (coin, asked) = (_network.Coin, outputs.Sum(output => output.Value.Satoshi));
        return SatchelException.Failed(
            "insufficient-funds",
            $"Not enough funds: this needs {(asked == 0 ? "more than dust" : coin.FromUnits(asked))} and a fee of {coin.FromUnits(fee)}, and {holds} "
                + $"{coin.FromUnits(held)}.{(held - fee >= Dust ? $" The most that can be sent is {coin.FromUnits(held - fee)}." : "")}{_spendable.Withheld}"
        );
    }

    private Plan Finish(List<TxOut> outputs, Selection chosen, long feeWithoutChange)
    {
        var surplus = chosen.Coins.Sum(coin => coin.Value) - outputs.Sum(output => output.Value.Satoshi) - feeWithoutChange;
        if (chosen.Change == 0 && surplus > 0)
        {
            _warnings.Add($"The {surplus} sat left over would be dust as change, so they go to the fee.");
        }

        return TransactionDraft.PlanOf(payer, utxos, chosen, outputs, Change, options, _warnings);
    }
}
