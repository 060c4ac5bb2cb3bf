namespace Satchel.Wallet;

/// <summary>
/// Every transaction that was prepared, signed or broadcast for one ledger. It can be read and written only while its lock is held, so
/// that no two commands take the same nonce or coin.
/// </summary>
internal sealed class Journal(IJournalStorage storage)
{
    private IJournalTurn? _turn;

    public Journal(Home home, Network network, string ledger, TimeProvider clock, Action<string>? progress = null)
        : this(new JournalStorage(home, network, ledger, clock, progress)) { }

    /// <summary>Rises with every change, whoever makes it.</summary>
    public long Revision => Database?.Revision ?? 0;

    public long LastSerial => Database?.LastSerial ?? 0;

    private IJournalTurn Turn => _turn ?? throw new InvalidOperationException("The journal is not locked.");

    private JournalDatabase? Database => Turn.Database;

    public JournalEntry this[string id] => Find(id) ?? throw storage.Paths.Damaged("an entry has gone");

    /// <summary>The networks on which a payment was last seen open or has an outcome that nobody saw. It asks no node.</summary>
    public static IEnumerable<string> NetworksWithNews(Home home) =>
        (
            from path in Directory.Exists(home.JournalFolder)
                ? Directory.GetFiles(home.JournalFolder, "*" + JournalPaths.MarkerExtension)
                : []
            let name = Path.GetFileNameWithoutExtension(path).Split('-', 2)
            from chain in Chains.All
            where name.Length == 2 && chain.Name == name[0] && !LedgerInfo.IsPassing(name[1])
            from network in NetworksWithNews(new JournalPaths(Path.ChangeExtension(path, null)), chain)
            select network
        )
            .Distinct()
            .Order();

    /// <summary>Takes the lock. Disposing the result ends the turn.</summary>
    public async Task<IDisposable> LockAsync(CancellationToken cancellation)
    {
        _turn = await storage.LockAsync(cancellation);
        return new Release(this);
    }

    public JournalEntry? Find(string id) => Database?.Find(id);

    /// <summary>The entries that have one of <see cref="Tags"/>, read as they are enumerated.</summary>
    public IEnumerable<JournalEntry> Tagged(string tag, bool newestFirst = false) => Database?.Tagged(tag, newestFirst) ?? [];

    public List<string> TagsStartingWith(string prefix) => Database?.TagsStartingWith(prefix) ?? [];

    public IEnumerable<JournalEntry> ChangedSince(long revision) => revision < Revision ? Database!.ChangedSince(revision) : [];

    /// <summary>All that is in flight or only signed, oldest first.</summary>
    public List<JournalEntry> Open() =>
        [.. TagsStartingWith(Tags.OpenPrefix).SelectMany(tag => Tagged(tag)).OrderBy(entry => entry.Serial)];

    /// <summary>A transaction and all that were signed to replace it, oldest first.</summary>
    public List<JournalEntry> VersionsOf(string originalId) =>
        Find(originalId) is { } original ? [original, .. Tagged(Tags.Replaces(originalId))] : [.. Tagged(Tags.Replaces(originalId))];

    /// <summary>The entries that claim one of these nonces or coins.</summary>
    public IEnumerable<JournalEntry> Claiming(IEnumerable<string> claims) =>
        claims.SelectMany(claim => Tagged(Tags.Claim(claim))).DistinctBy(entry => entry.Id);

    public JournalEntry Apply(JournalEntry entry, Observation observation) => Apply([(entry, observation)])[0];

    /// <summary>
    /// Passes observations through the <see cref="StateMachine"/>, and returns the entries once all changes are on the disk. An entry
    /// that is stored keeps its stored state, whatever the one handed in says; a new one must not be sent or settled yet.
    /// </summary>
    /// <param name="changes">Each entry once, with what was observed of it.</param>
    /// <param name="removing">Entries that go first, since a new one takes their place.</param>
    public List<JournalEntry> Apply(
        IReadOnlyList<(JournalEntry Entry, Observation Observation)> changes,
        IReadOnlyList<JournalEntry>? removing = null
    )
    {
        var removed = (removing ?? []).DistinctBy(entry => entry.Id).ToDictionary(entry => entry.Id, entry => this[entry.Id]);
        var steps = changes
            .Select(change => (change, Before: removed.ContainsKey(change.Entry.Id) ? null : Find(change.Entry.Id)))
            .Select(step => (step.Before, After: StateMachine.Next(WithStateOf(step.Before, step.change.Entry), step.change.Observation)))
            .ToList();
        var changed = Enumerable.Range(0, steps.Count).Where(at => !IsSame(steps[at].Before, steps[at].After)).ToList();
        if (changed.Count + removed.Count > 0)
        {
            Turn.Commit(database =>
            {
                removed.Values.ToList().ForEach(database.Delete);
                changed.ForEach(at => steps[at] = (steps[at].Before, database.Write(steps[at].Before, steps[at].After)));
            });
        }

        return steps.ConvertAll(step => step.After);
    }

    private static JournalEntry WithStateOf(JournalEntry? stored, JournalEntry entry)
    {
        if (stored is null)
        {
            return entry.Standing.State is PaymentState.Prepared or PaymentState.Held or PaymentState.Forgotten
                ? entry
                : throw new InvalidOperationException("Only the state machine sends or settles an entry.");
        }

        return entry with
        {
            Standing = stored.Standing,
            Acknowledged = stored.Acknowledged,
            Endpoint = stored.Endpoint,
            Fallback = stored.Fallback,
            Reopenings = stored.Reopenings,
            IsDormant = stored.IsDormant,
            Serial = stored.Serial,
        };
    }

    /// <summary>By what is stored of them, which leaves out the count of confirmations.</summary>
    private static bool IsSame(JournalEntry? before, JournalEntry after) =>
        before is not null
        && (before.Standing.State, before.Acknowledged) == (after.Standing.State, after.Acknowledged)
        && JournalRecord.Serialize(before).AsSpan().SequenceEqual(JournalRecord.Serialize(after));

    private static List<string> NetworksWithNews(JournalPaths paths, IChain chain)
    {
        try
        {
            using var database = new JournalFiles(paths, chain.Networks[0].Coin, null).Peek();
            return
            [
                .. database
                    .TagsStartingWith(Tags.OpenPrefix)
                    .Append(Tags.Unseen)
                    .Select(tag => database.Tagged(tag, newestFirst: true).FirstOrDefault(entry => entry.IsLive))
                    .OfType<JournalEntry>()
                    .Select(entry => entry.Network ?? chain.Name),
            ];
        }
        catch (SatchelException)
        {
            // A command on that network will report the damage.
            return [];
        }
    }

    private sealed class Release(Journal journal) : IDisposable
    {
        public void Dispose() => Interlocked.Exchange(ref journal._turn, null)?.Dispose();
    }
}
