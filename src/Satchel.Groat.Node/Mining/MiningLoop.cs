namespace Satchel.Groat.Node;

/// <summary>A node's miner, which any thread may switch on and off.</summary>
internal sealed class MiningLoop(FullNode node) : IDisposable
{
    public const int MaxThreads = 1024;

    private readonly Lock _lock = new();
    private readonly HashMeter _meter = new(TimeProvider.System);
    private readonly TaskCompletionSource<Exception> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile MiningRun? _run;
    private bool _isDisposed;

    /// <summary>The node refused a block that was found. Mining goes on after a pause.</summary>
    public event Action<Violation>? Rejected;

    /// <summary>Who earns the rewards; null while the miner is off.</summary>
    public AccountId? Miner => _run?.Miner;

    /// <summary>How many nonces were tried, over all starts.</summary>
    public long Hashes => _meter.Total;

    /// <summary>Hashes a second over the last few seconds.</summary>
    public double HashRate => Miner is null ? 0 : _meter.Rate;

    /// <summary>Completes if an error, such as a full disk, has switched the miner off.</summary>
    public Task<Exception> Failure => _failure.Task;

    /// <summary>Starts mining, in place of any that is under way, once <paramref name="isReady"/> has said yes.</summary>
    public void Start(AccountId miner, int threads, Func<bool>? isReady = null)
    {
        if (threads is < 1 or > MaxThreads)
        {
            throw SatchelException.BadInput("bad-threads", $"The miner runs on 1 to {MaxThreads:N0} threads, not {threads}.");
        }

        MiningRun? old;
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            _meter.Restart();
            old = _run;
            _run = new MiningRun(node, miner, _meter, violation => Rejected?.Invoke(violation), error => _failure.TrySetResult(error));
            _run.Start(threads, isReady ?? (() => true));
        }

        old?.Stop();
    }

    /// <summary>When it returns, no more blocks are added. It must not be called under the node's lock.</summary>
    public void Stop()
    {
        MiningRun? run;
        lock (_lock)
        {
            run = _run;
        }

        run?.Stop();
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
        }

        Stop();
    }
}
