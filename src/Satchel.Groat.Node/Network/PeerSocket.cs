using System.Net.Sockets;
using System.Threading.Channels;
using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>One connection to a peer, with a bounded queue of frames to write.</summary>
internal sealed class PeerSocket : IDisposable
{
    /// <summary>A peer that leaves this many bytes unread is dropped.</summary>
    public const int MaxBacklog = 64 << 20;

    private const int BusyBacklog = 8 << 20;

    // What a queued frame costs in memory besides its payload, so that empty ones count too.
    private const int Overhead = 128;

    // The relay pings far more often than this, and the largest frame takes a minute at 40 kB/s.
    private static readonly TimeSpan ReadLimit = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan WriteLimit = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly NetworkStream _stream;
    private readonly Channel<Frame> _outbox = Channel.CreateUnbounded<Frame>(new() { SingleReader = true });
    private readonly CancellationTokenSource _closing = new();
    private long _backlog;
    private string? _reason;

    public PeerSocket(Socket socket)
    {
        _stream = new NetworkStream(socket, ownsSocket: true);
        Written = WriteAsync();
    }

    public static Framing Framing { get; } = new(PeerProtocol.Magic, PeerProtocol.MaxPayload);

    /// <summary>Why it was closed, or null while it is open.</summary>
    public string? Reason => Volatile.Read(ref _reason);

    public long Backlog => Interlocked.Read(ref _backlog);

    /// <summary>Completes soon after <see cref="Close"/>, when nothing more will be written.</summary>
    public Task Written { get; }

    public CancellationToken Closing => _closing.Token;

    /// <summary>Never waits.</summary>
    public void Send(Frame frame)
    {
        if (Interlocked.Add(ref _backlog, frame.Payload.Length + Overhead) > MaxBacklog)
        {
            Close("It does not read what it is sent.");
        }

        _outbox.Writer.TryWrite(frame);
    }

    /// <summary>Stops reading at once, and gives what is queued a moment to leave. The first reason is kept.</summary>
    public void Close(string reason)
    {
        if (Interlocked.CompareExchange(ref _reason, reason, null) is null)
        {
            _outbox.Writer.TryComplete();
            _closing.Cancel();
        }
    }

    public async Task<Frame?> ReadAsync()
    {
        // A peer that asks faster than it reads is slowed, but not halted: two nodes that each waited for the other would hang.
        for (var pause = 0; pause < 50 && Backlog > BusyBacklog; pause++)
        {
            await Task.Delay(10, Closing);
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(Closing);
        limit.CancelAfter(ReadLimit);
        return await Framing.ReadAsync(_stream, limit.Token);
    }

    public void Dispose() => _stream.Dispose();

    private async Task WriteAsync()
    {
        using var limit = new CancellationTokenSource();
        using var abandon = new CancellationTokenSource();
        using var either = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, abandon.Token);
        await using var closed = Closing.Register(() => abandon.CancelAfter(Grace));
        try
        {
            await foreach (var frame in _outbox.Reader.ReadAllAsync())
            {
                limit.CancelAfter(WriteLimit);
                await _stream.WriteAsync(Framing.Encode(frame), either.Token);
                limit.CancelAfter(Timeout.InfiniteTimeSpan);
                Interlocked.Add(ref _backlog, -(frame.Payload.Length + Overhead));
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            Close(error is IOException ? "The connection was lost." : "It stopped reading.");
        }
    }
}
