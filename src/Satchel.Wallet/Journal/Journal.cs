namespace Satchel.Wallet;

/// <summary>
/// Every transaction that was signed for one ledger. Whoever plans, submits or records holds its lock meanwhile, so that no two
/// commands take the same nonce or coin.
/// </summary>
internal sealed class Journal
{
    private readonly OrderedDictionary<string, JournalEntry> _entries = [];
    private readonly JournalFile _file;
    private readonly string _lockPath;
    private readonly Asset _coin;

    public Journal(Home home, Network network, string ledger)
    {
        var stem = Path.Combine(home.JournalFolder, $"{network.Chain.Name}-{ledger}");
        (_file, _lockPath, _coin) = (new JournalFile(stem + ".log"), stem + ".lock", network.Coin);
    }

    /// <summary>Oldest first, as of the last time that the lock was held.</summary>
    public IEnumerable<JournalEntry> Entries => _entries.Values;

    public JournalEntry this[string id] => _entries[id];

    /// <summary>The networks on which a payment was last seen open or has an outcome that nobody saw. It asks no node.</summary>
    public static IEnumerable<string> NetworksWithNews(Home home) =>
        (
            from path in Directory.Exists(home.JournalFolder) ? Directory.GetFiles(home.JournalFolder, "*.log") : []
            let name = Path.GetFileNameWithoutExtension(path).Split('-', 2)
            from chain in Chains.All
            where name.Length == 2 && chain.Name == name[0]
            from entry in new Journal(home, chain.Networks[0], name[1]).Peek()
            where entry.IsInFlight || (entry.IsInBlock && !entry.Told)
            select entry.Network ?? chain.Name
        )
            .Distinct()
            .Order();

    public JournalEntry? Find(string id) => _entries.GetValueOrDefault(id);

    /// <summary>A transaction and all that were made to replace it, oldest first.</summary>
    public IEnumerable<JournalEntry> VersionsOf(JournalEntry entry) => Entries.Where(version => version.Family == entry.Family);

    /// <summary>Takes the lock, and catches up with what other commands wrote.</summary>
    public async Task<IDisposable> LockAsync(Action<string>? progress, CancellationToken cancellation)
    {
        var turn = await FileLock.AcquireAsync(_lockPath, "the journal", progress, cancellation);
        try
        {
            _file.ReadNew(Receive);
            _file.Mend();
            _file.ReadNew(Receive);
            return turn;
        }
        catch
        {
            turn.Dispose();
            throw;
        }
    }

    /// <summary>Writes new or changed entries, and returns once they are on the disk. Call it with the lock held.</summary>
    public void Record(params IReadOnlyList<JournalEntry> entries)
    {
        var records = entries
            .Select(entry => (entry, before: Find(entry.Id)))
            .Select(change =>
                (change.before, record: JournalRecord.Of(change.entry, whole: !IsSameTransaction(change.entry, change.before)))
            )
            .Where(change => change.before is null || change.record != JournalRecord.Of(change.before, whole: false))
            .Select(change => change.record)
            .ToList();
        if (records.Count > 0)
        {
            _file.Append(records);
            _file.ReadNew(Receive);
        }

        // What is not stored, such as the count of confirmations, is still worth having in this run.
        foreach (var entry in entries)
        {
            _entries[entry.Id] = entry;
        }
    }

    private static bool IsSameTransaction(JournalEntry entry, JournalEntry? before) =>
        before is not null && entry with { Standing = before.Standing, Told = before.Told } == before;

    private IEnumerable<JournalEntry> Peek()
    {
        try
        {
            _file.ReadNew(Receive);
        }
        catch (SatchelException)
        {
            // A command on that network will report the damage; what was read before it still counts.
        }

        return Entries;
    }

    private bool Receive(JournalRecord record)
    {
        var entry = record.Apply(Find(record.Id), _coin);
        if (entry is not null)
        {
            _entries[record.Id] = entry;
        }

        return entry is not null;
    }
}
