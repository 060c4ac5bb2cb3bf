namespace Satchel.Wallet;

/// <summary>Submits journalled bytes and records what becomes of them. It never signs. Every method needs the journal's lock held.</summary>
internal sealed class Tracker(Journal journal, IChainClient client)
{
    /// <summary>Writes a transaction down, and only then hands it to the node. Throws only if it is sure not to have been taken.</summary>
    /// <param name="entry">The transaction.</param>
    /// <param name="mayBeOut">Whether these bytes may have reached some node before, so that a refusal now settles nothing.</param>
    /// <param name="cancellation">Stops the wait for the node's answer, which leaves the outcome unknown.</param>
    public async Task<JournalEntry> SubmitAsync(JournalEntry entry, bool mayBeOut, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        entry = entry with { Standing = new Standing(PaymentState.Unknown), Told = false };
        journal.Record(entry);

        SatchelException? refusal = null;
        try
        {
            refusal = (await client.SubmitAsync(entry.Transaction, cancellation)).Refusal;
            var state =
                refusal is null ? PaymentState.Pending
                : mayBeOut ? PaymentState.Unknown
                : PaymentState.Dropped;
            journal.Record(
                entry with
                {
                    Standing = new Standing(state) { Reason = refusal?.Message },
                    Told = state == PaymentState.Dropped,
                }
            );
        }
        catch (Exception error)
        {
            // The journal has these bytes as open and will send them again, so no error of any kind may read as "nothing was paid".
            var reason =
                error is OperationCanceledException ? null : SatchelException.From(error, "The transaction may have been sent.").Message;
            return entry with { Standing = entry.Standing with { Reason = reason } };
        }

        return refusal is null || mayBeOut ? journal[entry.Id] : throw refusal;
    }

    /// <summary>Hands the node transactions that were just written down and never sent. Those that get no clear answer stay unknown.</summary>
    public async Task SubmitAllAsync(IReadOnlyList<JournalEntry> entries, CancellationToken cancellation)
    {
        IReadOnlyList<Submission?> answers;
        try
        {
            answers = await client.SubmitAllAsync([.. entries.Select(entry => entry.Transaction)], cancellation);
        }
        catch (EndpointException)
        {
            return;
        }

        journal.Record([
            .. entries
                .Zip(answers)
                .Where(pair => pair.Second is not null)
                .Select(pair =>
                    pair.Second!.Refusal is { } refusal
                        ? pair.First with
                        {
                            Standing = new Standing(PaymentState.Dropped) { Reason = refusal.Message },
                            Told = true,
                        }
                        : pair.First with
                        {
                            Standing = new Standing(PaymentState.Pending),
                        }
                ),
        ]);
    }

    /// <summary>Tracks entries, oldest first, and with <paramref name="resend"/> hands the node those that it lacks.</summary>
    public async Task UpdateAsync(IReadOnlyList<JournalEntry> entries, bool resend, CancellationToken cancellation)
    {
        var standings = entries.Count == 0 ? [] : await client.TrackAllAsync([.. entries.Select(entry => entry.Transaction)], cancellation);
        var tracked = entries.Zip(standings, Updated).ToList();
        Settle(tracked);
        foreach (
            var entry in tracked.Where(entry => resend && journal[entry.Id].Standing.State == PaymentState.Unknown && !IsSuperseded(entry))
        )
        {
            Settle([await ResendAsync(entry, cancellation)]);
        }
    }

    private static JournalEntry Updated(JournalEntry entry, Standing standing)
    {
        if (standing.State == PaymentState.Unknown && entry.Standing.State is PaymentState.Held or PaymentState.Dropped)
        {
            return entry;
        }

        // A transaction that was reported as dead and has come to life is news.
        var revived = entry.Standing.State == PaymentState.Dropped && standing.State != PaymentState.Dropped;
        return entry with { Standing = standing, Told = entry.Told && !revived };
    }

    private async Task<JournalEntry> ResendAsync(JournalEntry entry, CancellationToken cancellation)
    {
        string? trouble;
        try
        {
            trouble = (await client.SubmitAsync(entry.Transaction, cancellation)).Refusal?.Message;
        }
        catch (SatchelException error) when (error is EndpointException or RpcException)
        {
            trouble = error.Message;
        }

        var after = Updated(entry, await client.TrackAsync(entry.Transaction, cancellation));
        return after.Standing.State != PaymentState.Unknown
            ? after
            : after with
            {
                Standing = trouble is null
                    ? new Standing(PaymentState.Pending)
                    : after.Standing with
                    {
                        Reason = after.Standing.Reason ?? trouble,
                    },
            };
    }

    /// <summary>Records what was found. A transaction that shares a claim with one in a block can never confirm.</summary>
    private void Settle(List<JournalEntry> tracked)
    {
        journal.Record(tracked.FindAll(entry => entry.IsInBlock));
        var open = tracked.FindAll(entry => !entry.IsInBlock);
        if (open.Count == 0)
        {
            return;
        }

        // Only what was just seen in a block counts as proof: an older record may have been undone by a reorganisation.
        var spentBy = tracked
            .Where(entry => entry.IsInBlock)
            .SelectMany(entry => entry.Transaction.Effect.Claims, (entry, claim) => (claim, entry))
            .ToLookup(pair => pair.claim, pair => pair.entry);
        journal.Record(
            open.ConvertAll(entry =>
                entry.Transaction.Effect.Claims.SelectMany(claim => spentBy[claim]).FirstOrDefault() is { } rival
                    ? entry with
                    {
                        Standing = new Standing(PaymentState.Dropped) { Reason = WhyLost(entry, rival) },
                    }
                    : entry
            )
        );
    }

    private static string WhyLost(JournalEntry loser, JournalEntry winner) =>
        (loser.IsCancellation, winner.IsCancellation) switch
        {
            (true, false) => $"It came too late: the {winner.Purpose} {winner.Id} got into a block first.",
            (false, true) => $"It was cancelled by {winner.Id}.",
            _ => $"It was replaced by {winner.Id}.",
        };

    private bool IsSuperseded(JournalEntry entry) => journal.VersionsOf(entry).Last(version => version.IsInFlight).Id != entry.Id;
}
