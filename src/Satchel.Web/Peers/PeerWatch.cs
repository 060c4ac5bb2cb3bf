using Satchel.Wire;

namespace Satchel.Web;

/// <summary>A session with one node, and its newest messages. It is read in batches, so that a flood cannot drown the page.</summary>
internal sealed class PeerWatch(PeerTarget target, PeerSession session)
{
    public const int MaxMessages = 200;
    public const int MaxBytes = 8_000_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(150);

    private readonly Queue<PeerLine> _lines = [];
    private readonly Lock _lock = new();
    private long _count;
    private long _bytes;
    private int _unshown;

    public PeerTarget Target => target;

    public PeerSession Session => session;

    /// <summary>Runs until it is cancelled or fails. <paramref name="show"/> gets the kept messages, at most once in each pause.</summary>
    public async Task RunAsync(Action<PeerLine[]> show, CancellationToken cancellation)
    {
        var reading = Task.Run(() => ReadAsync(cancellation), cancellation);
        for (var isOver = false; !isOver;)
        {
            isOver = await Task.WhenAny(reading, Task.Delay(Pause, CancellationToken.None)) == reading;
            if (TakeNews() is { } lines)
            {
                show(lines);
            }
        }

        await reading;
    }

    private async Task ReadAsync(CancellationToken cancellation)
    {
        await foreach (var message in session.RunAsync(cancellation))
        {
            // A node that sends more than can be shown is left to wait in the network.
            if (Keep(message) >= MaxMessages)
            {
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    private int Keep(PeerMessage message)
    {
        lock (_lock)
        {
            _lines.Enqueue(new PeerLine(++_count, message));
            _bytes += message.Bytes.Length;
            while (_lines.Count > MaxMessages || (_bytes > MaxBytes && _lines.Count > 1))
            {
                _bytes -= _lines.Dequeue().Message.Bytes.Length;
            }

            return ++_unshown;
        }
    }

    private PeerLine[]? TakeNews()
    {
        lock (_lock)
        {
            return Interlocked.Exchange(ref _unshown, 0) > 0 ? [.. _lines] : null;
        }
    }
}
