namespace Satchel.Wallet;

/// <summary>Where a <see cref="Journal"/> is kept, and how commands take turns at it. The simulator has its own, with kills in it.</summary>
internal interface IJournalStorage
{
    JournalPaths Paths { get; }

    Task<IJournalTurn> LockAsync(CancellationToken cancellation);
}

/// <summary>One turn at a journal. Disposing it lets the next command in.</summary>
internal interface IJournalTurn : IDisposable
{
    /// <summary>Null while nothing was ever written.</summary>
    JournalDatabase? Database { get; }

    /// <summary>Does all of the work or none of it, and returns once it is on the disk.</summary>
    void Commit(Action<JournalDatabase> work);
}

/// <summary>A ledger's files in the data folder, behind a lock file.</summary>
internal sealed class JournalStorage : IJournalStorage
{
    private readonly JournalFiles _files;
    private readonly TimeProvider _clock;
    private readonly Action<string>? _progress;

    public JournalStorage(Home home, Network network, string ledger, TimeProvider clock, Action<string>? progress)
    {
        Paths = new JournalPaths(Path.Combine(home.JournalFolder, $"{network.Chain.Name}-{ledger}"));
        (_files, _clock, _progress) = (new JournalFiles(Paths, network.Coin, progress), clock, progress);
    }

    public JournalPaths Paths { get; }

    public async Task<IJournalTurn> LockAsync(CancellationToken cancellation)
    {
        var held = await FileLock.AcquireAsync(Paths.Lock, "the journal", _progress, _clock, cancellation);
        try
        {
            return new Turn(_files, held, _files.Open());
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    private sealed class Turn(JournalFiles files, FileLock held, JournalDatabase? opened) : IJournalTurn
    {
        public JournalDatabase? Database { get; private set; } = opened;

        public void Commit(Action<JournalDatabase> work)
        {
            var database = files.ReadOnly is { } trouble ? throw trouble : Database ??= files.Found();
            database.InTransaction(() => work(database));
            files.NoteCommit(database);
        }

        public void Dispose()
        {
            Database?.Dispose();
            held.Dispose();
        }
    }
}
