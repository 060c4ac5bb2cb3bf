using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>A transaction with the outputs that it spends: all that its scripts need to run.</summary>
internal sealed record SpendCheck(Transaction Transaction, TxOut[] Spent)
{
    public const string OverspendWarning = "The outputs are worth more than the inputs, so no node would take this transaction.";

    /// <summary>No script checks this, but no node would take such a transaction.</summary>
    public bool Overspends =>
        Transaction.Outputs.Sum(output => (decimal)output.Value.Satoshi) > Spent.Sum(output => (decimal)output.Value.Satoshi);

    /// <param name="text">The transaction in hex, or its id.</param>
    /// <param name="prevouts">A <c>SCRIPT:AMOUNT</c> for each input, or none to fetch them.</param>
    /// <param name="coin">What the amounts count.</param>
    /// <param name="find">Fetches a transaction; called only if something is missing.</param>
    public static async Task<SpendCheck> GatherAsync(
        string text,
        IReadOnlyList<string> prevouts,
        Asset coin,
        Func<uint256, Task<ObservedTransaction?>> find
    )
    {
        async Task<Transaction> FetchAsync(uint256 id, string wayOut) =>
            (await find(id))?.Transaction
            ?? throw SatchelException.Failed(
                "not-found",
                $"The backend cannot find the transaction {id}. Check the network, use a node with -txindex, or {wayOut}."
            );

        var bytes = Hex.Parse(text, "The transaction");
        var transaction =
            bytes.Length == 32
                ? await FetchAsync(new uint256(bytes, lendian: false), "give the transaction in hex")
                : RawTransaction.TryParse(bytes)
                    ?? throw SatchelException.BadInput(
                        "bad-transaction",
                        "This is neither a whole transaction nor an id. 'satchel explain' shows where it breaks."
                    );
        if (transaction.IsCoinBase)
        {
            throw SatchelException.BadInput("coinbase", "This is a coinbase transaction: it spends nothing, so it has no script to run.");
        }

        if (prevouts.Count > 0)
        {
            return prevouts.Count == transaction.Inputs.Count
                ? new(transaction, [.. prevouts.Select(prevout => ParsePrevout(prevout, coin))])
                : throw SatchelException.BadInput(
                    "bad-prevout",
                    $"The transaction has {ScriptWords.Counted(transaction.Inputs.Count, "input")}, "
                        + $"and --prevout names {prevouts.Count}. Give one for each input, in order: a taproot signature covers them all."
                );
        }

        var spent = new TxOut[transaction.Inputs.Count];
        foreach (var siblings in transaction.Inputs.Select(input => input.PrevOut).Index().GroupBy(input => input.Item.Hash))
        {
            var outputs = (await FetchAsync(siblings.Key, "give the spent outputs with --prevout")).Outputs;
            foreach (var (index, point) in siblings)
            {
                spent[index] =
                    point.N < outputs.Count
                        ? outputs[(int)point.N]
                        : throw SatchelException.Failed(
                            "not-found",
                            $"Input {index} spends output {point.N} of {point.Hash}, which has no such output."
                        );
            }
        }

        return new(transaction, spent);
    }

    /// <summary>The kind of script that an input spends, and how much.</summary>
    public (string Kind, Amount Amount) Describe(int input, Asset coin) =>
        (ScriptWords.KindOf(Spent[input].ScriptPubKey.ToBytes()).Kind, new Amount(Spent[input].Value.Satoshi, coin));

    public ScriptVerdict Verify(int input, ScriptFlags flags, Action<ScriptStep>? trace = null)
    {
        if (input < 0 || input >= Spent.Length)
        {
            throw SatchelException.BadInput(
                "no-such-input",
                $"There is no input {input}: this transaction's are numbered 0 to {Spent.Length - 1}."
            );
        }

        var source = Transaction.Inputs[input];
        return ScriptEngine.Verify(
            source.ScriptSig.ToBytes(),
            Spent[input].ScriptPubKey.ToBytes(),
            [.. source.WitScript.Pushes],
            flags,
            new(Transaction, input, Spent),
            trace
        );
    }

    public ScriptTrace Trace(int input, ScriptFlags flags) => ScriptTrace.Record(trace => Verify(input, flags, trace));

    private static TxOut ParsePrevout(string text, Asset coin)
    {
        if (text.Split(':') is not [var script, var amount])
        {
            throw SatchelException.BadInput(
                "bad-prevout",
                $"--prevout takes SCRIPT:AMOUNT, the locking script in hex and its value in {coin.Symbol}."
            );
        }

        var value = Amount.Parse(amount, coin);
        return value.Units <= RawTransaction.MaxValue
            ? new TxOut(Money.Satoshis((long)value.Units), new Script(Hex.Parse(script, "The script of --prevout")))
            : throw SatchelException.BadInput("bad-prevout", $"No output holds {value}. The amount of --prevout is in {coin.Symbol}.");
    }
}
