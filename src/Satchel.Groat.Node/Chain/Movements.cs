namespace Satchel.Groat.Node;

/// <summary>Looks up payments, proofs and histories on the best chain.</summary>
internal static class Movements
{
    public static Movement? FindPayment(this LedgerReader ledger, Hash id)
    {
        if (ledger.PositionOf(id) is not { } position)
        {
            return null;
        }

        var movement = At(ledger, position, ledger.BlockBytes(HashAt(ledger, position)), ledger.Tip.Header.Height);
        return movement.Id == id ? movement : throw Misplaced(ledger, position);
    }

    public static InclusionProof? FindProof(this LedgerReader ledger, Hash id) =>
        ledger.FindPayment(id)?.Inclusion?.Position is { } position ? ledger.Block(HashAt(ledger, position)).Prove(position.Index) : null;

    /// <summary>A page of an account's movements, newest first. The last one's position is the cursor for the next page.</summary>
    public static List<Movement> HistoryPage(this LedgerReader ledger, AccountId account, int limit, Position? before = null)
    {
        var tip = ledger.Tip.Header.Height;
        var page = new List<Movement>();
        foreach (var positions in ledger.History(account, before).Take(limit).GroupBy(position => position.Height))
        {
            var block = ledger.BlockBytes(HashAt(ledger, positions.First()));
            page.AddRange(positions.Select(position => At(ledger, position, block, tip)));
        }

        return page;
    }

    private static Movement At(LedgerReader ledger, Position position, byte[] block, long tip)
    {
        var header = BlockHeader.Read(block);
        var inclusion = new Inclusion(position, header.Time, tip - position.Height + 1);
        var grants = ledger.Genesis.Settings.Grants;
        if (position.Height == 0 && (uint)position.Index < grants.Count)
        {
            return new Movement(ledger.Genesis.Hash, null, grants[position.Index].Account, grants[position.Index].Amount, inclusion);
        }

        if (position.Index == Position.Earnings)
        {
            var earnings = checked(LedgerPages.FeesOf(block) + ledger.Genesis.RewardAt(header.Height));
            return new Movement(header.ComputeHash(), null, header.Miner, earnings, inclusion);
        }

        var payment =
            (uint)position.Index < header.Count
                ? Payment.Parse(block.AsSpan(Block.OffsetOf(position.Index), Payment.Size).ToArray())
                : throw Misplaced(ledger, position);
        return new Movement(payment.Id, payment, payment.Terms.Payee, payment.Terms.Amount, inclusion);
    }

    private static Hash HashAt(LedgerReader ledger, Position position) =>
        ledger.HashAt(position.Height) ?? throw Misplaced(ledger, position);

    private static SatchelException Misplaced(LedgerReader ledger, Position position) =>
        ledger.Damaged($"an index points to payment {position.Index} of block {position.Height}, where that payment is not");
}
