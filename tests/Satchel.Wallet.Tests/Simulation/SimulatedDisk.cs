namespace Satchel.Wallet.Tests;

/// <summary>
/// One ledger's journal. The database is the real one: in memory for speed or, given a home, in the real files. Only the wait for the
/// lock is simulated, and the kills before and after a commit.
/// </summary>
internal sealed class SimulatedDisk(Network network, string ledger, Home? home, Action<JournalEntry> written) : IDisposable
{
    private readonly Queue<(SimulatedProcess Process, TaskCompletionSource Admitted)> _waiting = [];
    private readonly JournalPaths _paths = new(ledger);
    private JournalDatabase? _memory;
    private SimulatedProcess? _holder;
    private IJournalTurn? _files;

    public Journal JournalOf(SimulatedProcess process)
    {
        process.Killed += () => Release(process);
        return new Journal(new Storage(this, process, home is null ? null : new JournalStorage(home, network, ledger, process, null)));
    }

    public void Dispose()
    {
        _memory?.Dispose();
        _files?.Dispose();
    }

    private async Task LockAsync(SimulatedProcess process, JournalStorage? files)
    {
        process.Step();
        if (_holder is null)
        {
            _holder = process;
        }
        else
        {
            var admitted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiting.Enqueue((process, admitted));
            await admitted.Task;
        }

        _files = files is null ? null : await files.LockAsync(CancellationToken.None);
    }

    private void Commit(SimulatedProcess process, Action<JournalDatabase> work)
    {
        process.Step();
        var before = Database?.Revision ?? 0;
        if (_files is not null)
        {
            _files.Commit(work);
        }
        else
        {
            _memory ??= JournalDatabase.Create(null, _paths, network.Coin, _ => 0);
            _memory.InTransaction(() => work(_memory));
        }

        Database!.ChangedSince(before).ToList().ForEach(written);
        process.Step();
    }

    private JournalDatabase? Database => _files?.Database ?? _memory;

    private void Release(SimulatedProcess process)
    {
        if (_holder == process)
        {
            _files?.Dispose();
            (_files, _holder) = (null, _waiting.TryDequeue(out var next) ? next.Process : null);
            next.Admitted?.SetResult();
        }
    }

    private sealed class Storage(SimulatedDisk disk, SimulatedProcess process, JournalStorage? files) : IJournalStorage, IJournalTurn
    {
        public JournalPaths Paths => disk._paths;

        public JournalDatabase? Database => disk.Database;

        public async Task<IJournalTurn> LockAsync(CancellationToken cancellation)
        {
            await disk.LockAsync(process, files);
            return this;
        }

        public void Commit(Action<JournalDatabase> work) => disk.Commit(process, work);

        public void Dispose() => disk.Release(process);
    }
}
