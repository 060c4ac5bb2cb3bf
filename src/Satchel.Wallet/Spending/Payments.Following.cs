namespace Satchel.Wallet;

// Following transactions until the user has seen their outcome.
public sealed partial class Payments
{
    /// <summary>
    /// Follows a transaction, sending the same bytes again while the node lacks them, until it reaches <paramref name="goal"/> or is
    /// settled. When time runs out, the node fails or the wait is cancelled, it returns the last that is known and does not throw.
    /// </summary>
    /// <param name="entry">The transaction. If another version of it gets into a block, that one is returned.</param>
    /// <param name="goal"><see cref="PaymentState.Confirmed"/>, or <see cref="PaymentState.Pending"/> to stop once a node has it.</param>
    /// <param name="patience">How long to keep at it.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public Task<JournalEntry> WaitAsync(JournalEntry entry, PaymentState goal, TimeSpan patience, CancellationToken cancellation) =>
        FollowAsync(entry, goal == PaymentState.Pending ? WaitGoal.Accepted : WaitGoal.Confirmed, patience, cancellation);

    /// <summary>As <see cref="WaitAsync"/>, and it can wait for more confirmations or for finality.</summary>
    public async Task<JournalEntry> FollowAsync(JournalEntry entry, WaitGoal goal, TimeSpan patience, CancellationToken cancellation)
    {
        if (goal.IsMetBy(Attempt.Of(entry)))
        {
            return entry;
        }

        var attempts = new FollowedAttempts(Journal, [entry]);
        try
        {
            using (await Journal.LockAsync(cancellation))
            {
                attempts.Begin();
            }

            var follower = new Follower(Journal, Tracker, attempts, Clock, Progress) { MayResend = version => version.Id == entry.Id };
            await follower.WaitAsync(goal, patience, cancellation);
        }
        catch (Exception error)
        {
            // Funds may have moved, so whatever goes wrong must not read as a failed payment.
            var reason = error is OperationCanceledException ? entry.Standing.Reason : SatchelException.From(error, "").Message;
            return entry with { Standing = entry.Standing with { Reason = reason } };
        }

        return Tracker.Annotate(attempts.Best(0) is { } best ? await TryReadAsync(best.Id) ?? entry : entry);
    }

    /// <summary>
    /// Checks all that is not final, sends again what the node lacks, and returns the open entries with any whose outcome was never seen.
    /// On a real-money network it leaves alone what first went to another endpoint: <see cref="BroadcastAsync(SignedTransaction, CancellationToken)"/> sends that.
    /// </summary>
    /// <param name="match">Which entries to look at.</param>
    /// <param name="patience">How long to wait for what is still open; zero for not at all.</param>
    /// <param name="cancellation">Stops the work.</param>
    public async Task<IReadOnlyList<JournalEntry>> SettleAsync(
        Func<JournalEntry, bool> match,
        TimeSpan patience,
        CancellationToken cancellation
    ) =>
        await SettleAsync(match, _ => Task.FromResult(false), patience > TimeSpan.Zero ? WaitGoal.Confirmed : null, patience, cancellation);

    /// <summary>Notes that the user has seen these outcomes, so that the same payment without a key may be made again.</summary>
    public Task AcknowledgeAsync(IEnumerable<JournalEntry> entries, CancellationToken cancellation) =>
        AcknowledgeAsync(entries.Select(Attempt.Of), cancellation);

    /// <summary>
    /// Gives up on a transaction that cannot be settled, and on its other versions. That frees its nonce or coins, and Satchel no longer
    /// sends it. It may still confirm, or may have, so a key that names it does not sign anew. A prepared one is removed, with its key.
    /// </summary>
    /// <param name="id">Its id.</param>
    /// <param name="approve">Shown the entry as it stands now. False leaves it alone.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The entry; null if it was left alone.</returns>
    public async Task<JournalEntry?> ForgetAsync(string id, Func<JournalEntry, Task<bool>> approve, CancellationToken cancellation)
    {
        JournalEntry entry;
        using (await Journal.LockAsync(cancellation))
        {
            await Tracker.RefreshAsync([Journal.Find(id) ?? throw NotInJournal()], cancellation);
            entry = Tracker.Annotate(Unsettled());
        }

        if (!await approve(entry))
        {
            return null;
        }

        using var turn = await Journal.LockAsync(cancellation);
        entry = Unsettled();
        if (!entry.IsSigned)
        {
            Journal.Apply([], removing: [entry]);
            return entry;
        }

        // Giving up on bytes that were only signed says nothing of the versions that are out.
        var versions = entry.IsInFlight ? Journal.VersionsOf(entry.OriginalId) : [entry];
        Journal.Apply([.. versions.Select(version => (version, (Observation)new Observation.Forgotten()))]);
        return Journal[id];

        JournalEntry Unsettled() =>
            (Journal.Find(id) ?? throw NotInJournal()) is { Standing.IsSettled: false } open
                ? open
                : throw SatchelException.Failed(
                    "settled",
                    $"{id} is {Journal[id].Standing.State.Word()}, so there is nothing to give up on."
                );
    }

    /// <summary>As the public one. <paramref name="consent"/> is asked once about the lost transactions that first went elsewhere.</summary>
    internal async Task<List<JournalEntry>> SettleAsync(
        Func<JournalEntry, bool> match,
        Func<List<JournalEntry>, Task<bool>> consent,
        WaitGoal? goal,
        TimeSpan patience,
        CancellationToken cancellation
    )
    {
        List<JournalEntry> entries,
            foreign;
        using (await Journal.LockAsync(cancellation))
        {
            entries = await NewsAsync(match, goal is { IsDeep: true }, cancellation);
            var lost = entries.FindAll(Tracker.IsLost).ToLookup(IsFromElsewhere);
            await Tracker.ResendAsync([.. lost[false]], cancellation);
            foreign = [.. lost[true]];
        }

        var allowed = foreign.Count > 0 && await consent(foreign) ? foreign : [];
        var attempts = new FollowedAttempts(Journal, entries.Where(entry => !foreign.Except(allowed).Contains(entry)));
        using (await Journal.LockAsync(cancellation))
        {
            await Tracker.ResendAsync([.. allowed.Select(entry => Journal[entry.Id]).Where(Tracker.IsLost)], cancellation);
            attempts.Begin();
        }

        if (goal is { } wanted)
        {
            var follower = new Follower(Journal, Tracker, attempts, Clock, Progress) { MayResend = entry => !IsFromElsewhere(entry) };
            await follower.WaitAsync(wanted, patience, cancellation);
        }

        using (await Journal.LockAsync(CancellationToken.None))
        {
            return [.. entries.Select(entry => Journal.Find(entry.Id)).OfType<JournalEntry>().Select(Tracker.Annotate)];
        }

        bool IsFromElsewhere(JournalEntry entry) => ResendPolicy.IsFromElsewhere(entry, Client.Network, Client.Ledger);
    }

    /// <summary>The entries that are or were just open, or whose outcome nobody saw, checked afresh and oldest first. Nothing is submitted.</summary>
    internal async Task<List<JournalEntry>> NewsAsync(Func<JournalEntry, bool> match, CancellationToken cancellation)
    {
        using var turn = await Journal.LockAsync(cancellation);
        return await NewsAsync(match, notFinalToo: false, cancellation);
    }

    /// <summary>Notes that the user has seen a result. For a list that also means that it may be paid again.</summary>
    internal async Task AcknowledgeAsync(SendResult result, CancellationToken cancellation)
    {
        await AcknowledgeAsync(result.Proposal.Intent.IsList ? result.Transactions : [Attempt.Of(result.Entry!)], cancellation);
        if (result.Proposal.Intent is BatchIntent)
        {
            using var turn = await Journal.LockAsync(cancellation);
            if (Journal.Find(result.Transactions.First().OriginalId) is { Batch.Reported: false } first)
            {
                Journal.Apply(first with { Batch = first.Batch with { Reported = true } }, Observation.None);
            }
        }
    }

    private async Task AcknowledgeAsync(IEnumerable<Attempt> shown, CancellationToken cancellation)
    {
        using var turn = await Journal.LockAsync(cancellation);
        foreach (var chunk in shown.GroupBy(attempt => attempt.OriginalId).Chunk(1000))
        {
            Journal.Apply([
                .. from versions in chunk
                let observation = new Observation.Shown([.. versions])
                from entry in Journal.VersionsOf(versions.Key)
                select (entry, (Observation)observation),
            ]);
        }
    }

    private async Task<List<JournalEntry>> NewsAsync(Func<JournalEntry, bool> match, bool notFinalToo, CancellationToken cancellation)
    {
        var before = Journal
            .Open()
            .Concat(notFinalToo ? Journal.TagsStartingWith(Tags.BlockPrefix).SelectMany(tag => Journal.Tagged(tag)) : [])
            .Where(match)
            .ToList();
        await Tracker.CheckBlocksAsync(cancellation);
        await Tracker.RefreshAsync(
            before.Where(entry => !entry.Standing.IsSettled).Concat(Journal.Tagged(Tags.Unproven).Where(match)),
            cancellation
        );
        return
        [
            .. before
                .Select(entry => Journal[entry.Id])
                .UnionBy(Journal.Open().Concat(Journal.Tagged(Tags.Unseen)).Where(match), entry => entry.Id)
                .Where(entry => entry.IsSigned)
                .OrderBy(entry => entry.Serial)
                .Select(Tracker.Annotate),
        ];
    }
}
