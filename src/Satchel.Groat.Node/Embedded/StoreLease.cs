using System.Diagnostics;

namespace Satchel.Groat.Node;

/// <summary>
/// Takes turns with other processes at the chain in a data folder. The store is opened on demand and closed when idle, because a
/// command may sit at a prompt, or wait for the journal's lock, while it holds a client.
/// </summary>
internal sealed class StoreLease : IAsyncDisposable
{
    private static readonly TimeSpan Idle = TimeSpan.FromMilliseconds(100);

    // A caller that is never idle steps aside this often, for longer than a waiter sleeps between its tries.
    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly Connection _connection;
    private readonly Func<Genesis> _found;
    private readonly SemaphoreSlim _gate = new(1);
    private readonly Timer _idle;
    private FileLock? _lock;
    private RocksStore? _store;
    private long _takenAt;
    private bool _disposed;

    /// <param name="connection">Names the data folder.</param>
    /// <param name="found">Makes the genesis if the folder has no chain.</param>
    public StoreLease(Connection connection, Func<Genesis> found)
    {
        (_connection, _found) = (connection, found);
        _idle = new Timer(_ => ReleaseIfIdle());
    }

    public static string ChainFolder(string dataFolder) => Path.Combine(dataFolder, "chain");

    public static string LockPath(string dataFolder) => Path.Combine(dataFolder, "chain.lock");

    /// <summary>Runs the work while no other thread or process can touch the chain.</summary>
    /// <param name="work">What to do with the store.</param>
    /// <param name="instead">What to do if a node has the chain, or takes it during the wait: it would never give up its turn.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public async Task<T> UseAsync<T>(Func<IStore, T> work, Func<HttpGateway, Task<T>> instead, CancellationToken cancellation)
    {
        HttpGateway? holder;
        await _gate.WaitAsync(cancellation);
        try
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            if (_store is not null && Stopwatch.GetElapsedTime(_takenAt) > LongestTurn)
            {
                Release();
                await Task.Delay(Pause, cancellation);
            }

            holder = _store is null ? await OpenAsync(cancellation) : null;
            if (holder is null)
            {
                return work(_store!);
            }
        }
        catch
        {
            // After a failed write RocksDB refuses all others until it is opened again.
            Release();
            throw;
        }
        finally
        {
            // The gate opens first: a timer that found it shut would never fire again.
            _gate.Release();
            _idle.Change(Idle, Timeout.InfiniteTimeSpan);
        }

        await using (holder)
        {
            return await instead(holder);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _gate.WaitAsync();
        _disposed = true;
        Release();
        _gate.Release();
        await _idle.DisposeAsync();
    }

    /// <summary>Opens the store and gives null, or gives the node that has it.</summary>
    private async Task<HttpGateway?> OpenAsync(CancellationToken cancellation)
    {
        HttpGateway? holder = null;
        _lock = await FileLock.AcquireUnlessAsync(
            LockPath(_connection.DataFolder),
            "the Groat chain",
            _connection.Progress,
            async () => (holder = await Holder.ConnectAsync(_connection, cancellation)) is not null,
            TimeProvider.System,
            cancellation
        );
        if (_lock is null)
        {
            return holder;
        }

        _takenAt = Stopwatch.GetTimestamp();
        Holder.Forget(_connection.DataFolder);
        var folder = ChainFolder(_connection.DataFolder);
        if (!Directory.Exists(folder))
        {
            RocksStore.Create(folder, BlockRows.Found(_found()));
        }

        _store = RocksStore.OpenToRead(folder);
        return null;
    }

    private void ReleaseIfIdle()
    {
        if (_gate.Wait(0))
        {
            Release();
            _gate.Release();
        }
    }

    private void Release()
    {
        _store?.Dispose();
        _lock?.Dispose();
        (_store, _lock) = (null, null);
    }
}
