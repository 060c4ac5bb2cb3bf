using System.Runtime.InteropServices;

namespace Satchel.Groat.Node;

/// <summary>Threads of low priority that share out a header's nonces. They never take the node's lock, so they cannot hold it up.</summary>
internal sealed partial class HashCrew : IDisposable
{
    private const int Niceness = 10;

    private readonly object _gate = new();
    private readonly Thread[] _threads;
    private readonly HashMeter _meter;
    private readonly Action<Block> _found;
    private volatile Block? _template;
    private bool _isDisposed;

    // A random start keeps two nodes that mine for one account from trying the same nonces.
    private ulong _nonce = (ulong)Random.Shared.NextInt64();

    /// <summary>The crew rests after it has called <paramref name="found"/>, which must be quick.</summary>
    public HashCrew(int threads, HashMeter meter, Action<Block> found)
    {
        (_meter, _found) = (meter, found);
        _threads = [.. Enumerable.Range(0, threads).Select(_ => new Thread(Work) { IsBackground = true, Name = "Groat hashing" })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    /// <summary>Replaces the work; with null, the crew rests.</summary>
    public void Assign(Block? template)
    {
        lock (_gate)
        {
            _template = template;
            Monitor.PulseAll(_gate);
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            Assign(null);
        }

        Array.ForEach(_threads, thread => thread.Join());
    }

    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(int increment);

    private void Work()
    {
        // Linux ignores a thread's Priority, but keeps a nice value for each thread. Elsewhere that value is the whole process's.
        Thread.CurrentThread.Priority = ThreadPriority.Lowest;
        if (OperatingSystem.IsLinux())
        {
            _ = Nice(Niceness);
        }

        while (AwaitTemplate() is { } template)
        {
            var hasher = HeaderHasher.Create(template.Header, HeaderHasher.BestBits);
            while (_template == template)
            {
                var solved = hasher.Search(Interlocked.Add(ref _nonce, HeaderHasher.Batch));
                _meter.Add(HeaderHasher.Batch);
                if (solved is not null && Claim(template))
                {
                    _found(new Block(solved, template.Payments));
                }
            }
        }
    }

    private Block? AwaitTemplate()
    {
        lock (_gate)
        {
            while (_template is null && !_isDisposed)
            {
                Monitor.Wait(_gate);
            }

            return _template;
        }
    }

    /// <summary>True for the first thread to solve a template that is still wanted.</summary>
    private bool Claim(Block template)
    {
        lock (_gate)
        {
            var isWanted = _template == template;
            _template = isWanted ? null : _template;
            return isWanted;
        }
    }
}
