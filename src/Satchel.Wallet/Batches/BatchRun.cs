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
    /// <summary>Plans that waited longer for approval are made anew.</summary>
    private static readonly TimeSpan FreshFor = TimeSpan.FromSeconds(20);

    private readonly BatchLedger _ledger = new(journal, payer.Address, rows[0].Amount.Asset, rows);
    private readonly int[] _signings = new int[rows.Count];
    private readonly BatchPlans _plans = new(journal, client, payer, rows, settings.Options, progress);

    private BatchGuard Guard => new(_ledger, rows);

    /// <summary>Throws only if this run has signed nothing.</summary>
    public async Task<BatchReport> RunAsync(CancellationToken cancellation)
    {
        Order.RequireSupported(settings.Options, client.Network);
        BatchQuote? quote;
        using (await journal.LockAsync(progress, cancellation))
        {
            _ledger.Run = Math.Max(_ledger.LastRun, 1);
            await tracker.UpdateAsync(_ledger.WorthTracking(), resend: false, cancellation);
            var warnings = Guard.Begin(settings.Again);
            quote = _ledger.Unpaid() is { Count: > 0 } unpaid ? await _plans.MakeAsync(unpaid, warnings, cancellation) : null;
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
            if (shown.Elapsed > FreshFor)
            {
                _plans.Clear();
            }

            await PayAsync(quote, keys, cancellation);
            return Report(quote, null);
        }
        catch (Exception error) when (_signings.Any(count => count > 0) || quote is null)
        {
            return Report(quote, SatchelException.From(error, "The journal knows what was paid."));
        }
    }

    private BatchReport Report(BatchQuote? quote, SatchelException? trouble) => new([.. rows.Zip(_ledger.Standings())], quote, trouble);

    private async Task PayAsync(BatchQuote? quote, IKeySource? keys, CancellationToken cancellation)
    {
        var approved = quote?.Rows.Select(row => row.Line).ToHashSet() ?? [];
        var allowance = new BatchAllowance(quote, client.Network.Coin);
        for (var isFirst = true; ; isFirst = false)
        {
            using (await journal.LockAsync(progress, cancellation))
            {
                if (isFirst)
                {
                    await tracker.UpdateAsync(_ledger.WorthTracking(), resend: true, cancellation);
                }

                var standings = _ledger.Standings();
                var unpaid = _ledger.Unpaid();
                if (
                    unpaid.Exists(row =>
                        !approved.Contains(rows[row].Line)
                        || (_signings[row] > 0 && !(standings[row]!.Standing.HasExpired && _signings[row] < Errand.MaxSignings))
                    )
                )
                {
                    return;
                }

                if (unpaid.Count == 0)
                {
                    _plans.Clear();
                }
                else
                {
                    if (!_plans.StillPay(unpaid))
                    {
                        Guard.RefuseIfOvertaken();
                        allowance.Refund(unpaid);
                        await _plans.MakeAsync(unpaid, [], cancellation);
                    }

                    await SignWindowAsync(keys!, allowance, cancellation);
                }
            }

            var goal = _plans.Count > 0 ? PaymentState.Confirmed : settings.Goal;
            if (!await WaitAsync(goal, cancellation) || (_ledger.Unpaid().Count == 0 && goal == settings.Goal))
            {
                return;
            }
        }
    }

    private async Task SignWindowAsync(IKeySource keys, BatchAllowance allowance, CancellationToken cancellation)
    {
        List<JournalEntry> entries = [];
        List<int> signed = [];
        foreach (var next in _plans.TakeWindow())
        {
            var plan = await client.RenewAsync(next.Plan, cancellation);
            allowance.Charge(plan, next.Rows);
            var transaction = client.Sign(plan, keys);
            if (journal.HasSent(transaction) || entries.Exists(entry => entry.Id == transaction.Id))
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
        _plans.NoteOwnSigning();
        await tracker.SubmitAllAsync(entries, cancellation);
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
            await tracker.UpdateAsync(_ledger.WorthTracking(refusedToo: false), resend: round % 4 == 0, cancellation);
        }
    }
}
