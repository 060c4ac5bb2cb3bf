namespace Satchel.Bitcoin;

/// <summary>Orders what was gathered address by address, which leaves no order within a block or the mempool.</summary>
internal static class TransactionOrder
{
    /// <summary>Keeps the order given, except that a parent moves before its child. Each transaction must be given once.</summary>
    public static List<ObservedTransaction> ParentsFirst(IReadOnlyList<ObservedTransaction> transactions)
    {
        // A stack, as a chain of payments in one block can be long.
        var waiting = transactions.ToDictionary(seen => seen.Transaction.GetHash());
        var stack = new Stack<(ObservedTransaction Seen, bool IsReady)>(transactions.Reverse().Select(seen => (seen, false)));
        var ordered = new List<ObservedTransaction>();
        while (stack.TryPop(out var top))
        {
            if (top.IsReady)
            {
                ordered.Add(top.Seen);
            }
            else if (waiting.Remove(top.Seen.Transaction.GetHash()))
            {
                stack.Push((top.Seen, true));
                foreach (var input in top.Seen.Transaction.Inputs)
                {
                    if (waiting.TryGetValue(input.PrevOut.Hash, out var parent))
                    {
                        stack.Push((parent, false));
                    }
                }
            }
        }

        return ordered;
    }
}
