using System.Diagnostics;

namespace Satchel.Wallet;

/// <summary>A user's payments on one network: sending them, and following them until their outcome is known. Use it from one task at a time.</summary>
public sealed class Payments
{
    private const int ResendEvery = 4;

    /// <summary>A wait ends early once the node has given no usable answer for this long.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(20);

    private readonly IChainClient _client;
    private readonly Action<string>? _progress;
    private readonly Journal _journal;
    private readonly Tracker _tracker;

    /// <param name="home">Holds the journal.</param>
    /// <param name="client">The connection to the network.</param>
    /// <param name="progress">Told what a slow step is doing.</param>
    public Payments(Home home, IChainClient client, Action<string>? progress = null)
    {
        (_client, _progress) = (client, progress);
        _journal = new Journal(home, client.Network, client.Ledger);
        _tracker = new Tracker(_journal, client);
    }

    /// <summary>
    /// Plans, signs and submits a payment. If this throws, nothing was paid. Until <see cref="AcknowledgeAsync"/> is called for the
    /// result, the same request pays nothing and returns this payment again.
    /// </summary>
    public Task<Spend> SendAsync(PaymentRequest request, SpendSettings settings, CancellationToken cancellation) =>
        SpendAsync(Order.ToPay(request, _client), settings, cancellation);

    /// <summary>Submits a transaction that was signed earlier or elsewhere. Doing so twice is harmless.</summary>
    public async Task<JournalEntry> BroadcastAsync(SignedTransaction transaction, CancellationToken cancellation)
    {
        using var turn = await _journal.LockAsync(_progress, cancellation);
        var known = _journal.Find(transaction.Id);
        var entry = known
            ?? new JournalEntry(transaction, DateTimeOffset.UtcNow, Order.Payment, new Standing(PaymentState.Held))
            {
                Network = _client.Network.Name,
            };
        var standing = await _client.TrackAsync(entry.Transaction, cancellation);
        if (standing.State == PaymentState.Unknown)
        {
            return await _tracker.SubmitAsync(entry, mayBeOut: entry.IsInFlight, cancellation);
        }

        _journal.Record(
            entry with
            {
                Standing = standing,
                Told = entry.Told && !(entry.Standing.State is PaymentState.Held or PaymentState.Dropped),
            }
        );
        return _journal[entry.Id];
    }

    /// <summary>
    /// Follows a transaction, sending the same bytes again while the node lacks them, until it reaches <paramref name="goal"/> or is
    /// settled. When time runs out, the node fails or the wait is cancelled, it returns the last that is known and does not throw.
    /// </summary>
    /// <param name="entry">The transaction. If another version of it gets into a block, that one is returned.</param>
    /// <param name="goal"><see cref="PaymentState.Confirmed"/>, or <see cref="PaymentState.Pending"/> to stop once a node has it.</param>
    /// <param name="patience">How long to keep at it.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<JournalEntry> WaitAsync(JournalEntry entry, PaymentState goal, TimeSpan patience, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(patience);
        var sinceHeard = Stopwatch.StartNew();
        var pause = TimeSpan.FromMilliseconds(25);
        for (var round = 0; IsOpen() && !limit.IsCancellationRequested && sinceHeard.Elapsed < LongestSilence; round++)
        {
            try
            {
                entry = await FollowAsync(entry, resend: round % ResendEvery == 0, limit.Token);
                sinceHeard.Restart();
            }
            catch (Exception error) when (error is SatchelException or OperationCanceledException)
            {
                entry = entry with
                {
                    Standing = entry.Standing with { Reason = (error as SatchelException)?.Message ?? entry.Standing.Reason },
                };
            }

            if (IsOpen())
            {
                _progress?.Invoke(
                    $"Waiting {(entry.Standing.State == PaymentState.Pending ? "for a block" : "to hear from the node")} (Ctrl-C is safe)"
                );
                await Task.Delay(pause, limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                pause = pause < TimeSpan.FromSeconds(1) ? pause * 1.5 : pause;
            }
        }

        return entry;

        bool IsOpen() => entry.IsInFlight && entry.Standing.State != goal;
    }

    /// <summary>Tracks all that is open, sends again what the node lacks, and returns those entries with any whose outcome was never seen.</summary>
    /// <param name="match">Which entries to look at.</param>
    /// <param name="patience">How long to wait for what is still open; zero for not at all.</param>
    /// <param name="cancellation">Stops the work.</param>
    public async Task<IReadOnlyList<JournalEntry>> SettleAsync(
        Func<JournalEntry, bool> match,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        List<JournalEntry> entries;
        using (await _journal.LockAsync(_progress, cancellation))
        {
            entries = [.. _journal.Entries.Where(entry => entry.IsNews && match(entry))];
            await _tracker.UpdateAsync(entries.FindAll(entry => !entry.Standing.IsSettled), resend: true, cancellation);
        }

        var waited = Stopwatch.StartNew();
        foreach (var entry in entries.Where(entry => _journal[entry.Id].IsInFlight))
        {
            if (
                patience - waited.Elapsed is { Ticks: > 0 } left
                && (await WaitAsync(entry, PaymentState.Confirmed, left, cancellation)).IsInFlight
            )
            {
                break;
            }
        }

        return [.. entries.Select(entry => _journal[entry.Id])];
    }

    /// <summary>Notes that the user has seen these outcomes, so that the same payment may be made again.</summary>
    public async Task AcknowledgeAsync(IEnumerable<JournalEntry> entries, CancellationToken cancellation)
    {
        var seen = entries.ToLookup(entry => entry.Family);
        using var turn = await _journal.LockAsync(_progress, cancellation);

        // Only a cancellation that won tells what became of its target.
        _journal.Record([
            .. _journal
                .Entries.Where(entry => seen.Contains(entry.Family))
                .Select(entry =>
                    entry with
                    {
                        Told = entry.IsCancellation || !seen[entry.Family].All(version => version.IsCancellation && !version.IsInBlock),
                    }
                ),
        ]);
    }

    /// <summary>A transaction as the node knows it, or else as the journal does; null if neither does.</summary>
    public async Task<TransactionReport?> FindAsync(string id, CancellationToken cancellation)
    {
        var report = await _client.FindAsync(id, cancellation);
        using var turn = await _journal.LockAsync(_progress, cancellation);
        if (_journal.Find(id) is not { } entry)
        {
            return report;
        }

        // A node that has pruned an old transaction must not reopen it: it could then be taken for expired, and paid again.
        if (report is null && entry.IsInBlock)
        {
            const string Forgotten =
                "That is the journal's word. This node does not know the transaction: it has pruned it, or its block was undone.";
            return new TransactionReport((entry with { Standing = entry.Standing with { Reason = Forgotten } }).ToTransfer(), null);
        }

        await _tracker.UpdateAsync(
            [.. _journal.VersionsOf(entry).Where(version => version.Id == id || !version.Standing.IsSettled)],
            resend: false,
            cancellation
        );

        // Bytes that were signed elsewhere were read without a node, which knows better what they do with tokens.
        var transfer = _journal[id].ToTransfer();
        return new TransactionReport(
            entry.Signer is null && report is not null ? report.Transfer with { Standing = transfer.Standing } : transfer,
            report?.Explanation
        );
    }

    /// <summary>The node's history of an address, joined with what the journal knows and the node does not; newest first.</summary>
    public async Task<History> HistoryAsync(Address address, int limit, CancellationToken cancellation) =>
        await JoinAsync(await _client.HistoryAsync(address, limit, cancellation), address, limit, cancellation);

    /// <summary>The same for all of an account's addresses.</summary>
    public async Task<History> HistoryAsync(Account account, int limit, CancellationToken cancellation) =>
        await JoinAsync(await _client.HistoryAsync(account, limit, cancellation), account.Address, limit, cancellation);

    internal Task<Spend> SpendAsync(Order order, SpendSettings settings, CancellationToken cancellation) =>
        new Spender(_journal, _tracker, _client, _progress).SpendAsync(order, settings, cancellation);

    internal Task<BatchReport> SendBatchAsync(
        Account payer,
        IReadOnlyList<PaymentRow> rows,
        BatchSettings settings,
        CancellationToken cancellation
    ) => new BatchRun(_journal, _tracker, _client, payer, rows, settings, _progress).RunAsync(cancellation);

    /// <summary>Notes that the user has seen a list finished, so that it may be paid again.</summary>
    internal async Task AcknowledgeBatchAsync(BatchReport report, CancellationToken cancellation)
    {
        await AcknowledgeAsync(report.Entries, cancellation);
        using var turn = await _journal.LockAsync(_progress, cancellation);
        if (_journal[report.Entries.First().Family] is { Batch.Reported: false } first)
        {
            _journal.Record(first with { Batch = first.Batch with { Reported = true } });
        }
    }

    /// <summary>By transaction, the labels of the rows that it pays.</summary>
    internal async Task<Dictionary<string, string>> LabelsAsync(CancellationToken cancellation)
    {
        using var turn = await _journal.LockAsync(_progress, cancellation);
        return _journal
            .Entries.Where(entry => !entry.IsCancellation)
            .ToDictionary(
                entry => entry.Id,
                entry => string.Join("; ", _journal.Find(entry.Family)?.Batch?.Rows.Select(row => row.Label).OfType<string>() ?? [])
            );
    }

    /// <summary>The order that speeds up or calls off a journalled transaction. <paramref name="signerOf"/> finds the account that signed it.</summary>
    internal async Task<Order> ReplacementAsync(
        string id,
        bool cancel,
        PaymentOptions options,
        Func<JournalEntry, Account> signerOf,
        CancellationToken cancellation
    )
    {
        var target = (await EntriesAsync(entry => entry.Id == id, cancellation)).SingleOrDefault()
            ?? throw SatchelException.Failed(
                "not-found",
                $"The journal of {_client.Network} has no such transaction. One that was signed elsewhere gets there by 'satchel broadcast'."
            );
        return Order.ToReplace(target, signerOf(target), cancel, options, _journal, _client);
    }

    /// <summary>The entries that match, oldest first; the open ones are then tracked afresh. Nothing is submitted.</summary>
    internal async Task<List<JournalEntry>> EntriesAsync(Func<JournalEntry, bool> match, CancellationToken cancellation)
    {
        using var turn = await _journal.LockAsync(_progress, cancellation);
        var matches = _journal.Entries.Where(match).ToList();
        var families = matches.Select(entry => entry.Family).ToHashSet();
        await _tracker.UpdateAsync(
            [.. _journal.Entries.Where(entry => !entry.Standing.IsSettled && families.Contains(entry.Family))],
            resend: false,
            cancellation
        );
        return [.. matches.Select(entry => _journal[entry.Id])];
    }

    private async Task<History> JoinAsync(History history, Address address, int limit, CancellationToken cancellation)
    {
        var own = (
            await EntriesAsync(entry => entry.Transaction.Effect.From == address || entry.Transaction.Effect.To == address, cancellation)
        )
            .Where(entry => entry.IsInFlight || (entry.IsInBlock && !history.IsComplete))
            .Reverse()
            .Select(entry => entry.ToTransfer())
            .ToList();
        var fees = own.ToDictionary(transfer => transfer.Id, transfer => transfer.Standing.Fee);
        var listed = history.Transfers.ToLookup(transfer => transfer.Id, transfer => transfer.Amount.Asset.Token);

        // One transaction can move several assets, of which the node may list only some.
        var joined = history
            .Transfers.Select(transfer =>
                transfer with
                {
                    Standing = transfer.Standing with { Fee = transfer.Standing.Fee ?? fees.GetValueOrDefault(transfer.Id) },
                }
            )
            .Concat(
                own.Where(transfer =>
                    !listed.Contains(transfer.Id) || (!transfer.Amount.IsZero && !listed[transfer.Id].Contains(transfer.Amount.Asset.Token))
                )
            );
        return history with
        {
            Transfers = [.. joined.OrderByDescending(transfer => transfer.Standing.Height ?? long.MaxValue).Take(limit)],
        };
    }

    private async Task<JournalEntry> FollowAsync(JournalEntry entry, bool resend, CancellationToken cancellation)
    {
        using var turn = await _journal.LockAsync(_progress, cancellation);
        await _tracker.UpdateAsync([.. _journal.VersionsOf(entry).Where(version => version.IsInFlight)], resend, cancellation);

        // A faster version stands for the same wish. A cancellation and its target stand for opposite ones.
        var alike = _journal.VersionsOf(entry).Where(version => version.IsCancellation == entry.IsCancellation).ToList();
        var now = alike.Find(version => version.IsInBlock) ?? alike.FindLast(version => version.IsInFlight) ?? _journal[entry.Id];
        return now.Standing is { State: PaymentState.Unknown, Reason: null }
            ? now with
            {
                Standing = now.Standing with { Reason = entry.Standing.Reason },
            }
            : now;
    }
}
