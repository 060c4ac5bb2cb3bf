using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>
/// The unconfirmed transactions that a payment builds on. Once one of them is replaced, no node can tell any more which coins it
/// spent, so the payment's notes keep them: they are what proves that the payment can never confirm.
/// </summary>
internal static class Ancestry
{
    public const string Note = "ancestors";

    /// <summary>Nodes relay no larger family of unconfirmed transactions.</summary>
    private const int MaxBytes = 101_000;

    /// <summary>Those that the utxos knows, the nearest first, in hex and without witnesses.</summary>
    public static string Of(UtxoSet utxos, IEnumerable<Coin> inputs)
    {
        var waiting = utxos.Activity.Transactions.Where(seen => seen.Height is null).ToDictionary(seen => seen.Transaction.GetHash());
        var queue = new Queue<OutPoint>(inputs.Select(coin => coin.OutPoint));
        var (ancestors, room) = (new List<string>(), MaxBytes);
        while (queue.TryDequeue(out var point))
        {
            if (
                waiting.Remove(point.Hash, out var parent)
                && parent.Transaction.WithOptions(TransactionOptions.None).ToBytes() is var bytes
                && (room -= bytes.Length) >= 0
            )
            {
                ancestors.Add(Hex.Encode(bytes));
                parent.Transaction.Inputs.ForEach(input => queue.Enqueue(input.PrevOut));
            }
        }

        return string.Join(' ', ancestors);
    }

    public static IEnumerable<Transaction> In(SignedTransaction payment) =>
        payment
            .Notes.GetValueOrDefault(Note, "")
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(hex => Hex.TryDecode(hex, out var bytes) ? RawTransaction.TryParse(bytes) : null)
            .OfType<Transaction>();
}
