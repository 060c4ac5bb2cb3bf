using System.Diagnostics.CodeAnalysis;

namespace Satchel.Wallet;

/// <summary>
/// Asks the node about journalled transactions, hands it their bytes, and passes all that it hears to the state machine. It never signs.
/// An entry that cannot be tracked stays as it was, and blocks no other. Every method needs the journal's lock held.
/// </summary>
internal sealed class Tracker(Journal journal, IChainClient client)
{
    private const int ChunkSize = 1000;

    /// <summary>After so many entries in a row without a usable answer, the trouble is the node's, and the rest are not tried.</summary>
    private const int MaxFailuresInARow = 3;

    private readonly Dictionary<long, long> _confirmationsByHeight = [];
    private readonly OrderedDictionary<string, string> _troubles = [];
    private string? _blockTrouble;
    private Standing? _lastStanding;

    /// <summary>Counts the node's usable answers.</summary>
    public long Answers { get; private set; }

    public TimeSpan QuotaSpent => client.QuotaSpent;

    /// <summary>The transactions that were handed to the node again, in order.</summary>
    public OrderedDictionary<string, JournalEntry> Resent { get; } = [];

    /// <summary>What could not be found out when it was last tried.</summary>
    public IEnumerable<string> Warnings =>
        _troubles
            .GroupBy(trouble => trouble.Value, trouble => trouble.Key)
            .Select(ids => $"{ids.First()}{(ids.Count() > 1 ? $" and {ids.Count() - 1:N0} more" : "")} could not be checked. {ids.Key}")
            .Concat(_blockTrouble is null ? [] : [$"Payments that are not final yet could not be checked again. {_blockTrouble}"])
            .Take(5);

    /// <summary>A stored standing with what is known only to this run: its confirmations, and why it could not be tracked.</summary>
    public Standing Annotate(string id, Standing standing) =>
        standing with
        {
            Confirmations = standing.Height is { } height && _confirmationsByHeight.TryGetValue(height, out var count) ? count : null,
            Reason = standing.IsInFlight && _troubles.TryGetValue(id, out var trouble) ? trouble : standing.Reason,
        };

    public JournalEntry Annotate(JournalEntry entry) => entry with { Standing = Annotate(entry.Id, entry.Standing) };

    [return: NotNullIfNotNull(nameof(attempt))]
    public Attempt? Annotate(Attempt? attempt)
    {
        if (attempt is null)
        {
            return null;
        }

        // The rows of one block stand alike, and a long list keeps one copy for them all.
        var standing = Annotate(attempt.Id, attempt.Standing);
        _lastStanding = standing == _lastStanding ? _lastStanding : standing;
        return attempt with { Standing = _lastStanding };
    }

    /// <summary>Brings up to date those of the entries that are not final, and all that compete with them for a nonce or coin.</summary>
    public async Task RefreshAsync(IEnumerable<JournalEntry> entries, CancellationToken cancellation)
    {
        foreach (var chunk in entries.Where(entry => !entry.Standing.IsFinal).Chunk(ChunkSize))
        {
            // An enumeration may have read an entry before the last chunk changed it.
            var contenders = journal
                .Claiming(chunk.SelectMany(entry => entry.Effect.Claims))
                .UnionBy(chunk, entry => entry.Id)
                .OrderBy(entry => entry.Serial)
                .ToDictionary(entry => entry.Id);
            await RefreshAsync(contenders, cancellation);
        }
    }

    /// <summary>Checks every block that an outcome rests on and that is not final. It reads only the entries that this changes.</summary>
    public async Task CheckBlocksAsync(CancellationToken cancellation)
    {
        foreach (var anchors in journal.TagsStartingWith(Tags.BlockPrefix).Select(Tags.ParseBlock).Chunk(ChunkSize))
        {
            var changes =
                from check in await CheckAsync(anchors, cancellation)
                where check.Value is BlockVerdict.Final or BlockVerdict.Undone
                from entry in journal.Tagged(Tags.Block(check.Key))
                select (entry, (Observation)new Observation.BlockChecked(check.Key, check.Value));
            foreach (var chunk in changes.Chunk(ChunkSize))
            {
                await RefreshAsync(journal.Apply(chunk).Where(entry => entry.IsInFlight), cancellation);
            }
        }
    }

    /// <summary>
    /// Hands the node transactions that the journal has just recorded as <see cref="Observation.Submitting"/>, and returns its first
    /// refusal that settles anything. It never throws: the bytes are out or will be sent again, so no error may read as "nothing was paid".
    /// </summary>
    /// <param name="entries">In order, each with its state from before; null for bytes that have never left this process.</param>
    /// <param name="cancellation">Stops the wait for the node's answer, which leaves the outcome unknown.</param>
    public async Task<SatchelException?> SubmitAsync(
        IReadOnlyList<(JournalEntry Entry, PaymentState? Before)> entries,
        CancellationToken cancellation
    )
    {
        try
        {
            var answers = entries is [var (only, _)]
                ? [await client.SubmitAsync(only.Transaction, cancellation)]
                : await client.SubmitAllAsync([.. entries.Select(sent => sent.Entry.Transaction)], cancellation);
            var answered = entries.Zip(answers).Where(pair => pair.Second is not null).ToList();
            var after = journal.Apply([
                .. answered.Select(pair =>
                    (
                        pair.First.Entry,
                        pair.Second!.Refusal is { } refusal
                            ? new Observation.Refused(refusal.Message, pair.First.Before)
                            : (Observation)new Observation.Accepted()
                    )
                ),
            ]);
            return answered.Where((_, at) => !after[at].IsInFlight).Select(pair => pair.Second!.Refusal).FirstOrDefault();
        }
        catch (Exception error)
        {
            if (
                error is EndpointException and ({ Code: "node-error" } or { InnerException: RpcException })
                && entries is [var (doubtful, _)]
            )
            {
                KeepWords(doubtful, error.Message);
            }

            foreach (var (entry, _) in error is OperationCanceledException ? [] : entries)
            {
                _troubles[entry.Id] = SatchelException.From(error, "The transaction may have been sent.").Message;
            }

            return null;
        }
    }

    /// <summary>Hands the node again bytes that it lacks, and then looks them up. The caller has shown them to the user.</summary>
    public async Task ResendAsync(IReadOnlyList<JournalEntry> lost, CancellationToken cancellation)
    {
        if (lost.Count == 0)
        {
            return;
        }

        var submitting = new Observation.Submitting(client.Ledger.Endpoint);
        var entries = journal.Apply([.. lost.Select(entry => (entry, (Observation)submitting))]);
        entries.ForEach(entry => Resent[entry.Id] = entry);
        await SubmitAsync([.. entries.Select(entry => (entry, (PaymentState?)entry.Standing.State))], cancellation);

        // A node that took the bytes need not show them yet, so only an outcome counts here, and no second "unknown".
        await RefreshAsync(
            entries.ConvertAll(entry => journal[entry.Id]).FindAll(entry => entry.Standing.State == PaymentState.Unknown),
            cancellation
        );
    }

    /// <summary>Whether the node lacks it, and no later transaction in flight was made to take its place.</summary>
    public bool IsLost(JournalEntry entry) =>
        entry.Standing.State == PaymentState.Unknown
        && !journal.Claiming(entry.Effect.Claims).Any(rival => rival.IsInFlight && rival.Serial > entry.Serial);

    /// <summary>An answer that proves nothing may still be the only word on why the node lacks the bytes.</summary>
    private void KeepWords(JournalEntry entry, string words)
    {
        try
        {
            journal.Apply(entry, new Observation.Refused(words, PaymentState.Unknown));
        }
        catch (SatchelException)
        {
            // This run still shows them.
        }
    }

    private async Task RefreshAsync(Dictionary<string, JournalEntry> entries, CancellationToken cancellation)
    {
        // Only what is seen on the best chain now counts as proof against a rival: an older record may have been undone.
        HashSet<string> seen = [];
        await CheckBlocksOfAsync([.. entries.Values]);

        var open = entries.Values.Where(entry => entry is { IsSigned: true, Standing: { IsFinal: false, Anchor: null or { Hash: null } } });
        var found = await TrackAsync([.. open], cancellation);
        Apply(found.ConvertAll(pair => (pair.Entry, (Observation)new Observation.Tracked(pair.Standing))));
        seen.UnionWith(found.Where(pair => pair.Standing.IsInBlock).Select(pair => pair.Entry.Id));

        // A block that is the newest cannot be final, and the next check will come to it.
        await CheckBlocksOfAsync([
            .. found.Where(pair => pair.Standing is { IsFinal: false, Confirmations: not 1 }).Select(pair => entries[pair.Entry.Id]),
        ]);

        var winners = entries
            .Values.Where(entry => entry.IsInBlock && seen.Contains(entry.Id))
            .SelectMany(entry => entry.Effect.Claims, (entry, claim) => (entry, claim))
            .ToLookup(pair => pair.claim, pair => pair.entry);
        Apply([
            .. from entry in entries.Values
            where !entry.IsInBlock
            from winner in entry.Effect.Claims.SelectMany(claim => winners[claim]).Take(1)
            select (entry, (Observation)new Observation.Outbid(winner)),
        ]);

        void Apply(List<(JournalEntry, Observation)> changes) => journal.Apply(changes).ForEach(entry => entries[entry.Id] = entry);

        async Task CheckBlocksOfAsync(List<JournalEntry> some)
        {
            some = some.FindAll(entry => entry.Standing.Anchor is { Hash: not null } && (entry.IsInBlock || !entry.Standing.IsFinal));
            var verdicts = await CheckAsync([.. some.Select(entry => entry.Standing.Anchor!).Distinct()], cancellation);
            var checks = some.ConvertAll(entry =>
                (entry, check: new Observation.BlockChecked(entry.Standing.Anchor!, verdicts.GetValueOrDefault(entry.Standing.Anchor!)))
            );
            seen.UnionWith(
                checks.Where(pair => pair.check.Verdict is BlockVerdict.Holds or BlockVerdict.Final).Select(pair => pair.entry.Id)
            );
            Apply([
                .. checks
                    .Where(pair => pair.check.Verdict is BlockVerdict.Final or BlockVerdict.Undone)
                    .Select(pair => (pair.entry, (Observation)pair.check)),
            ]);
        }
    }

    /// <summary>Empty if the node gives no usable answer.</summary>
    private async Task<Dictionary<Anchor, BlockVerdict>> CheckAsync(Anchor[] anchors, CancellationToken cancellation)
    {
        Dictionary<Anchor, BlockVerdict> verdicts = [];
        try
        {
            foreach (var (anchor, check) in anchors.Length == 0 ? [] : anchors.Zip(await client.CheckBlocksAsync(anchors, cancellation)))
            {
                (verdicts[anchor], _blockTrouble) = (check.Verdict, null);
                NoteAnswer(anchor.Height, check.Confirmations);
            }
        }
        catch (SatchelException error)
        {
            _blockTrouble = error.Message;
        }

        return verdicts;
    }

    private async Task<List<(JournalEntry Entry, Standing Standing)>> TrackAsync(List<JournalEntry> entries, CancellationToken cancellation)
    {
        List<(JournalEntry Entry, Standing Standing)> found = [];
        if (entries.Count > 0 && await TryAsync(entries) is { } error && entries.Count > 1 && !IsOutage(error))
        {
            // One of them may be at fault, so each is asked about singly. The oldest, which nodes prune, come last.
            var failures = 0;
            foreach (var entry in Enumerable.Reverse(entries).TakeWhile(_ => failures < MaxFailuresInARow))
            {
                failures = await TryAsync([entry]) is { } again && IsOutage(again, mayBeOneEntry: true) ? failures + 1 : 0;
            }
        }

        return found;

        async Task<Exception?> TryAsync(List<JournalEntry> some)
        {
            try
            {
                foreach (
                    var (entry, standing) in some.Zip(await client.TrackAllAsync(some.ConvertAll(entry => entry.Transaction), cancellation))
                )
                {
                    found.Add((entry, standing));
                    _troubles.Remove(entry.Id);
                    NoteAnswer(standing.Height, standing.Confirmations);
                }

                return null;
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                some.ForEach(entry => _troubles[entry.Id] = SatchelException.From(failure, "It stays as it was.").Message);
                return failure;
            }
        }
    }

    /// <summary>Whether asking again would only cost more time. A node can also stall or break on the one entry that it was asked about.</summary>
    private static bool IsOutage(Exception error, bool mayBeOneEntry = false) =>
        error is EndpointException { Code: "unreachable" or "rate-limited" }
        || (mayBeOneEntry && error is EndpointException { Code: "timeout" or "connection-lost" or "server-error" });

    private void NoteAnswer(long? height, long? confirmations)
    {
        Answers++;
        if (height is { } at && confirmations is { } count)
        {
            _confirmationsByHeight[at] = count;
        }
    }
}
