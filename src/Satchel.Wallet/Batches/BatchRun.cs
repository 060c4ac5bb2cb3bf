using System.Diagnostics;

namespace Satchel.Wallet;

/// <summary>
/// Pays a list the one way to spend, a window of transactions at a time. Which rows are left is always read from the journal under its
/// lock, so however runs die or overlap, a row is signed anew only when its earlier transaction can never pay.
/// </summary>
internal sealed class BatchRun(
    Journal journal,
    Tracker tracker,
    IChainClient client,
    Account payer,
    IReadOnlyList<PaymentRow> rows,
    BatchSettings settings,
    Action<string>? progress
)
{
    private const int MaxSignings = 3;

    private readonly BatchLedger _ledger = new(journal, payer.Address, rows[0].Amount.Asset, rows);
    private readonly int[] _signings = new int[rows.Count];
    private Queue<(Plan Plan, int[] Rows)> _planned = [];
    private int _window;

    // The plans hold only while nobody else has signed anything.
    private int _journalled;

    /// <summary>Throws only if this run has signed nothing.</summary>
    public async Task<BatchReport> RunAsync(CancellationToken cancellation)
    {
        Order.RequireSupported(settings.Options, client.Network);
        BatchQuote? quote;
        using (await journal.LockAsync(progress, cancellation))
        {
            var warnings = await BeginAsync(cancellation);
            quote = Unpaid() is { Count: > 0 } unpaid ? await PlanAsync(unpaid, warnings, cancellation) : null;
        }

        if (settings.DryRun)
        {
            return Report(quote, null);
        }

        var shown = Stopwatch.StartNew();
        if (quote is not null)
        {
            await settings.Approve(quote);
        }

        using var keys = quote is null ? null : settings.Unlock();
        try
        {
            _journalled = shown.Elapsed.TotalSeconds > 20 ? -1 : _journalled;
            await PayAsync(quote, keys, cancellation);
            return Report(quote, null);
        }
        catch (Exception error) when (_signings.Any(count => count > 0) || quote is null)
        {
            var cause = error is OperationCanceledException ? "Interrupted." : $"Satchel has a fault ({error.GetType().Name}).";
            return Report(quote, error as SatchelException ?? SatchelException.Failed("interrupted", cause, error));
        }
    }

    public static string Lines(IEnumerable<int> lines) =>
        lines.Take(11).ToList() is var first && first.Count > 10 ? string.Join(", ", first[..10]) + ", …" : string.Join(", ", first);

    private BatchReport Report(BatchQuote? quote, SatchelException? trouble) => new([.. rows.Zip(_ledger.Standings())], quote, trouble);

    private List<int> Unpaid() => [.. _ledger.Standings().Index().Where(row => !BatchLedger.Covers(row.Item)).Select(row => row.Index)];

    /// <summary>Finds the run to go on with. <c>--again</c> starts a new one only after a finished one, so it too can be repeated after a crash.</summary>
    private async Task<List<string>> BeginAsync(CancellationToken cancellation)
    {
        var last = _ledger.LastRun;
        _ledger.Run = Math.Max(last, 1);

        await tracker.UpdateAsync(WorthTracking(), resend: false, cancellation);
        var standings = _ledger.Standings();
        if (settings.Again && _ledger.IsReported && standings.All(BatchLedger.Covers))
        {
            _ledger.Run++;
        }

        // A token can move funds and still look as if it had not.
        var failed = rows.Zip(standings)
            .Where(row => row.Second?.Standing.State == PaymentState.Failed)
            .Select(row => row.First.Line)
            .ToList();
        if (!settings.Again && rows[0].Amount.Asset.Token is not null && failed.Count > 0)
        {
            throw SatchelException.Failed(
                "batch-doubt",
                $"The token transfer of line {Lines(failed)} got into a block and seems to have failed. Check the payee's balance; --again then tries it anew."
            );
        }

        _ledger.Begin();
        RefuseIfOvertaken();
        var overlaps = last > 0 ? [] : _ledger.Overlaps().ToList();
        if (!settings.Again && overlaps.Find(overlap => overlap.IsUnfinished).Rows is { } shared)
        {
            throw SatchelException.Failed(
                "batch-overlap",
                $"{shared.Count} of these rows (line {Lines(shared.Select(row => rows[row].Line))}) were paid by another list, which was left unfinished. "
                    + "Run that list again as it was, or take those rows out of this one. --again pays them a second time."
            );
        }

        var repeated = overlaps.SelectMany(overlap => overlap.Rows).Distinct().Order().Select(row => rows[row].Line).ToList();
        return repeated.Count == 0
            ? []
            : [$"{repeated.Count} of these rows (line {Lines(repeated)}) were paid before, by another list. This pays them again."];
    }

    private void RefuseIfOvertaken()
    {
        if (_ledger.PaidSince(Unpaid()) is [_, ..] shared)
        {
            throw SatchelException.Failed(
                "batch-overlap",
                $"Since this list was begun, another has paid {shared.Count} of its open rows (line {Lines(shared.Select(row => rows[row].Line))}). "
                    + "Put only the rows that are still owed into a new list."
            );
        }
    }

    /// <summary>
    /// The payer's transactions in flight, and this list's that were refused or only signed: a node may refuse bytes and still pass
    /// them on, and the user may broadcast a signed replacement elsewhere.
    /// </summary>
    private List<JournalEntry> WorthTracking(bool refusedToo = true)
    {
        var own = _ledger
            .Entries.Where(entry => entry.Standing.State == PaymentState.Held || (refusedToo && !entry.IsInBlock))
            .Select(entry => entry.Id)
            .ToHashSet();
        return
        [
            .. journal.Entries.Where(entry =>
                entry.Transaction.Effect.From == payer.Address && (entry.IsInFlight || own.Contains(entry.Id))
            ),
        ];
    }

    private async Task<BatchQuote> PlanAsync(List<int> unpaid, List<string> warnings, CancellationToken cancellation)
    {
        progress?.Invoke("Planning the payments");
        var request = new BatchRequest(payer, rows[0].Amount.Asset, unpaid.ConvertAll(row => (rows[row].To, rows[row].Amount)))
        {
            Options = settings.Options,
        };
        var plan = await client.PlanBatchAsync(
            request,
            [.. journal.Entries.Where(entry => entry.IsInFlight).Select(entry => entry.Transaction)],
            cancellation
        );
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
            plan.Warnings.GroupBy(warning => warning.Text, warning => rows[unpaid[warning.Row]].Line)
                .Select(same => $"Line {Lines(same)}: {same.Key}")
        );
        warnings.AddRange(_planned.SelectMany(planned => planned.Plan.Warnings).Distinct());
        return next == unpaid.Count
            ? new BatchQuote(unpaid.ConvertAll(row => rows[row]), _planned.Count, FeeOf(_planned), warnings) { Rent = RentOf(plan) }
            : throw new InvalidOperationException("The plan leaves rows out.");
    }

    private static Amount? RentOf(BatchPlan plan) =>
        plan.Transactions.Select(part => part.Plan.Rent).OfType<Amount>().Where(rent => !rent.IsZero).ToList() is [_, ..] rents
            ? rents.Aggregate((sum, rent) => sum + rent)
            : null;

    private Amount FeeOf(IEnumerable<(Plan Plan, int[] Rows)> plans) =>
        plans.Aggregate(client.Network.Coin.Zero, (sum, planned) => sum + planned.Plan.Effect.Fee);

    private async Task PayAsync(BatchQuote? quote, IKeySource? keys, CancellationToken cancellation)
    {
        var approved = quote?.Rows.Select(row => row.Line).ToHashSet() ?? [];
        var allowance = quote is null ? client.Network.Coin.Zero : FeeAllowance.WithHeadroom(quote.Fee);
        for (var isFirst = true; ; isFirst = false)
        {
            using (await journal.LockAsync(progress, cancellation))
            {
                if (isFirst)
                {
                    await tracker.UpdateAsync(WorthTracking(), resend: true, cancellation);
                }

                var standings = _ledger.Standings();
                var unpaid = Unpaid();
                if (
                    unpaid.Exists(row =>
                        !approved.Contains(rows[row].Line)
                        || (_signings[row] > 0 && !(standings[row]!.Standing.HasExpired && _signings[row] < MaxSignings))
                    )
                )
                {
                    return;
                }

                if (unpaid.Count == 0)
                {
                    _planned.Clear();
                }
                else
                {
                    if (_journalled != journal.Entries.Count() || !unpaid.SequenceEqual(_planned.SelectMany(planned => planned.Rows)))
                    {
                        RefuseIfOvertaken();

                        // What expired has cost nothing.
                        allowance = unpaid
                            .Where(row => _signings[row] > 0)
                            .Select(row => standings[row]!)
                            .DistinctBy(entry => entry.Id)
                            .Aggregate(allowance, (sum, expired) => sum + expired.Transaction.Effect.Fee);
                        await PlanAsync(unpaid, [], cancellation);
                    }

                    allowance = await SignWindowAsync(keys!, allowance, cancellation);
                }
            }

            var goal = _planned.Count > 0 ? PaymentState.Confirmed : settings.Goal;
            if (!await WaitAsync(goal, cancellation) || (Unpaid().Count == 0 && goal == settings.Goal))
            {
                return;
            }
        }
    }

    private async Task<Amount> SignWindowAsync(IKeySource keys, Amount allowance, CancellationToken cancellation)
    {
        List<JournalEntry> entries = [];
        List<int> signed = [];
        while (entries.Count < _window && _planned.TryDequeue(out var next))
        {
            var plan = await client.RenewAsync(next.Plan, cancellation);
            allowance = FeeAllowance.Charge(allowance, plan);
            var transaction = client.Sign(plan, keys);
            if (
                journal.Find(transaction.Id) is { Standing.State: not (PaymentState.Held or PaymentState.Dropped) }
                || entries.Exists(entry => entry.Id == transaction.Id)
            )
            {
                throw SatchelException.Failed(
                    "already-sent",
                    $"A row would be the very transaction {transaction.Id}, which was sent before. Run the list again in a moment."
                );
            }

            signed.AddRange(next.Rows);
            entries.Add(
                new JournalEntry(transaction, DateTimeOffset.UtcNow, "batch", new Standing(PaymentState.Unknown))
                {
                    Network = client.Network.Name,
                    Signer = new Signer(payer.Scheme.Name, payer.Index),
                    Batch = _ledger.PartFor(next.Rows),
                }
            );
        }

        cancellation.ThrowIfCancellationRequested();
        journal.Record(entries);
        signed.ForEach(row => _signings[row]++);
        _journalled = journal.Entries.Count();
        await tracker.SubmitAllAsync(entries, cancellation);
        return allowance;
    }

    /// <summary>False if time ran out. It does not wait behind a refused transaction, whose nonce later ones may need.</summary>
    private async Task<bool> WaitAsync(PaymentState goal, CancellationToken cancellation)
    {
        var (sinceNews, lastOpen, pause) = (Stopwatch.StartNew(), int.MaxValue, 10.0);
        for (var round = 0; ; round++)
        {
            var standings = _ledger.Standings();
            var open = standings.Count(entry => entry is { IsInFlight: true } && entry.Standing.State != goal);
            if (open == 0)
            {
                return true;
            }

            if (open < lastOpen)
            {
                (lastOpen, pause) = (open, 10);
                sinceNews.Restart();
                progress?.Invoke(
                    $"Paid {standings.Count(entry => entry?.Standing.State == PaymentState.Confirmed):N0} of {rows.Count:N0} rows (Ctrl-C is safe)"
                );
            }

            if (
                sinceNews.Elapsed > settings.Patience
                || standings
                    .Index()
                    .Any(row => _signings[row.Index] > 0 && row.Item?.Standing is { State: PaymentState.Dropped, HasExpired: false })
            )
            {
                return false;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(pause = Math.Min(pause * 1.5, 1000)), cancellation);
            using var turn = await journal.LockAsync(progress, cancellation);
            await tracker.UpdateAsync(WorthTracking(refusedToo: false), resend: round % 4 == 0, cancellation);
        }
    }
}
