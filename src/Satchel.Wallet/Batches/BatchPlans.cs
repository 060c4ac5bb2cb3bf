namespace Satchel.Wallet;

/// <summary>The transactions of a list that are planned and not signed yet. Rows go by their index.</summary>
internal sealed class BatchPlans(
    Journal journal,
    IChainClient client,
    Account payer,
    IReadOnlyList<PaymentRow> rows,
    PaymentOptions options,
    Action<string>? progress
)
{
    private Queue<(Plan Plan, int[] Rows)> _planned = [];
    private int _window;
    private int _journalled;

    public int Count => _planned.Count;

    public void Clear() => _planned.Clear();

    /// <summary>The plans hold only for exactly these rows, and while nobody else has signed anything.</summary>
    public bool StillPay(List<int> unpaid) =>
        _journalled == journal.Entries.Count() && unpaid.SequenceEqual(_planned.SelectMany(planned => planned.Rows));

    /// <summary>What the journal has gained since the lock was taken is this list's own, so the remaining plans allow for it.</summary>
    public void NoteOwnSigning() => _journalled = journal.Entries.Count();

    /// <summary>As many as may be unconfirmed at a time.</summary>
    public List<(Plan Plan, int[] Rows)> TakeWindow() => [.. Enumerable.Range(0, Math.Min(_window, Count)).Select(_ => _planned.Dequeue())];

    public async Task<BatchQuote> MakeAsync(List<int> unpaid, List<string> warnings, CancellationToken cancellation)
    {
        progress?.Invoke("Planning the payments");
        var request = new BatchRequest(payer, rows[0].Amount.Asset, unpaid.ConvertAll(row => (rows[row].To, rows[row].Amount)))
        {
            Options = options,
        };
        var plan = await client.PlanBatchAsync(request, journal.InFlight(), cancellation);
        if (plan.Refusals.Count > 0)
        {
            throw new BadRowsException([.. plan.Refusals.Select(refusal => (rows[unpaid[refusal.Row]].Line, refusal.Reason))]);
        }

        (_planned, _window, _journalled) = ([], plan.Window, journal.Entries.Count());
        var next = 0;
        foreach (var (transaction, count) in plan.Transactions)
        {
            int[] paid = [.. unpaid.GetRange(next, count)];
            if (
                transaction.Effect.Amount != paid.Aggregate(request.Asset.Zero, (sum, row) => sum + rows[row].Amount)
                || (count == 1 && transaction.Effect.To != rows[paid[0]].To)
            )
            {
                throw new InvalidOperationException("The planned bytes do not make the payments that were asked for.");
            }

            _planned.Enqueue((transaction, paid));
            next += count;
        }

        warnings.AddRange(
            plan.Warnings.GroupBy(warning => warning.Text, warning => unpaid[warning.Row])
                .Select(same => $"Line {rows.Lines(same)}: {same.Key}")
        );
        warnings.AddRange(_planned.SelectMany(planned => planned.Plan.Warnings).Distinct());
        var fee = _planned.Aggregate(client.Network.Coin.Zero, (sum, planned) => sum + planned.Plan.Effect.Fee);
        return next == unpaid.Count
            ? new BatchQuote(unpaid.ConvertAll(row => rows[row]), _planned.Count, fee, warnings) { Rent = RentOf(plan) }
            : throw new InvalidOperationException("The plan leaves rows out.");
    }

    private static Amount? RentOf(BatchPlan plan) =>
        plan.Transactions.Select(part => part.Plan.Rent).OfType<Amount>().Where(rent => !rent.IsZero).ToList() is [_, ..] rents
            ? rents.Aggregate((sum, rent) => sum + rent)
            : null;
}
