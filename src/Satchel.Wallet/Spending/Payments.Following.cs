using System.Diagnostics;

namespace Satchel.Wallet;

// Following transactions until the user has seen their outcome.
public sealed partial class Payments
{
    private const int ResendEvery = 4;

    /// <summary>A wait ends early once the node has given no usable answer for this long.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(20);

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
        _journal.Record([
            .. _journal
                .Entries.Where(entry => seen.Contains(entry.Family))
                .Select(entry => entry with { Told = entry.IsToldBy([.. seen[entry.Family]]) }),
        ]);
    }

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
