namespace Satchel.Wallet;

/// <summary>Refuses a list whose open rows may have been paid after all. Use it with the journal's lock held, and freshly tracked.</summary>
internal sealed class BatchGuard(BatchLedger ledger, IReadOnlyList<PaymentRow> rows)
{
    /// <summary>Returns warnings. <c>--again</c> starts a new run only after a finished one, so it too can be repeated after a crash.</summary>
    public List<string> Begin(bool again)
    {
        var standings = ledger.Standings();
        if (again && ledger.IsReported && standings.All(BatchLedger.Covers))
        {
            ledger.Run++;
        }

        // A token can move funds and still look as if it had not.
        var failed = Enumerable.Range(0, rows.Count).Where(row => standings[row]?.Standing.State == PaymentState.Failed).ToList();
        if (!again && rows[0].Amount.Asset.Token is not null && failed.Count > 0)
        {
            throw SatchelException.Failed(
                "batch-doubt",
                $"The token transfer of line {rows.Lines(failed)} got into a block and seems to have failed. Check the payee's balance; --again then tries it anew."
            );
        }

        ledger.Begin();
        RefuseIfOvertaken();
        var overlaps = ledger.LastRun > 0 ? [] : ledger.Overlaps().ToList();
        if (!again && overlaps.Find(overlap => overlap.IsUnfinished).Rows is { } shared)
        {
            throw SatchelException.Failed(
                "batch-overlap",
                $"{shared.Count} of these rows (line {rows.Lines(shared)}) were paid by another list, which was left unfinished. "
                    + "Run that list again as it was, or take those rows out of this one. --again pays them a second time."
            );
        }

        var repeated = overlaps.SelectMany(overlap => overlap.Rows).Distinct().Order().ToList();
        return repeated.Count == 0
            ? []
            : [$"{repeated.Count} of these rows (line {rows.Lines(repeated)}) were paid before, by another list. This pays them again."];
    }

    public void RefuseIfOvertaken()
    {
        if (ledger.PaidSince(ledger.Unpaid()) is [_, ..] shared)
        {
            throw SatchelException.Failed(
                "batch-overlap",
                $"Since this list was begun, another has paid {shared.Count} of its open rows (line {rows.Lines(shared)}). "
                    + "Put only the rows that are still owed into a new list."
            );
        }
    }
}
