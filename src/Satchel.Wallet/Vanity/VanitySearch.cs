using System.Diagnostics;
using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Wallet;

/// <summary>
/// Tries keys until one has an address that fits. Each is 32 fresh random bytes: keys that are counted up from a seed are quicker
/// to try, but are only as strong as that seed.
/// </summary>
internal sealed class VanitySearch(VanityPattern pattern, int threads)
{
    public const int MaxThreads = 1024;

    private const int KeyLength = 32,
        Batch = 128;

    private readonly Stopwatch _clock = new();
    private long _tries;
    private Secret? _found;

    public VanityPattern Pattern => pattern;

    public long Tries => Interlocked.Read(ref _tries);

    public TimeSpan Elapsed => _clock.Elapsed;

    /// <summary>The key, which the caller disposes. <paramref name="progress"/> is called twice a second.</summary>
    public async Task<LoneKey> FindAsync(Action? progress, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _clock.Start();
        var workers = Task.WhenAll(
            Enumerable
                .Range(0, threads)
                .Select(_ =>
                    Task.Factory.StartNew(() => Work(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                )
        );
        try
        {
            while (await Task.WhenAny(workers, Task.Delay(500, CancellationToken.None)) != workers)
            {
                progress?.Invoke();
            }
        }
        finally
        {
            await stop.CancelAsync();
            await workers;
            _clock.Stop();
        }

        return new LoneKey(Interlocked.Exchange(ref _found, null) ?? throw new OperationCanceledException(cancellation), pattern.Network);
    }

    private void Work(CancellationTokenSource stop)
    {
        using var keys = Secret.Allocate(Batch * KeyLength);
        try
        {
            while (!stop.IsCancellationRequested)
            {
                RandomNumberGenerator.Fill(keys.Writable);
                for (var index = 0; index < Batch; index++)
                {
                    var key = keys.Bytes.Slice(index * KeyLength, KeyLength);
                    if (Fits(key))
                    {
                        Interlocked.Add(ref _tries, index + 1);
                        Interlocked.Exchange(ref _found, Secret.Copy(key))?.Dispose();
                        return;
                    }
                }

                Interlocked.Add(ref _tries, Batch);
            }
        }
        finally
        {
            stop.Cancel();
        }
    }

    // A draft only rules keys out. The verdict is that of the code which gives every wallet its address.
    private bool Fits(ReadOnlySpan<byte> key)
    {
        var chain = pattern.Network.Chain;
        return (pattern.Chain.DraftAddress(key) is not { } draft || pattern.Matches(draft, StringComparison.OrdinalIgnoreCase))
            && pattern.Matches(chain.ToAddress(pattern.Network, pattern.Scheme, PublicKeys.Of(chain.Curve, key)).Text);
    }
}
