using System.Runtime.CompilerServices;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>One input of a transaction, with the outputs that all its inputs spend. Neither may change once it has been verified.</summary>
internal sealed record SpendContext(Transaction Transaction, int Input, TxOut[] Spent)
{
    // Shared by the inputs of a transaction, or verifying all of them would take quadratic time.
    private static readonly ConditionalWeakTable<TxOut[], ConditionalWeakTable<Transaction, PrecomputedTransactionData>> Cache = [];

    public PrecomputedTransactionData Hashes =>
        Cache.GetOrCreateValue(Spent).GetValue(Transaction, transaction => transaction.PrecomputeTransactionData(Spent));

    public static SpendContext Needed(SpendContext? spend, string what) =>
        spend
        ?? throw new ScriptException(
            ScriptVerdict.TransactionNeeded,
            $"A transaction is needed to check {what}. Verify the transaction that spends this script."
        );
}
