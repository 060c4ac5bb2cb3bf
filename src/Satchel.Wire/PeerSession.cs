using System.Buffers;
using System.IO.Pipelines;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace Satchel.Wire;

/// <summary>One message of a session, in either direction. <paramref name="Bytes"/> is the whole frame.</summary>
internal sealed record PeerMessage(DateTimeOffset Time, bool IsSent, string Command, byte[] Bytes, Explanation Explanation);

/// <summary>A conversation with one node: it shakes hands, answers pings, sends what it is asked to, and shows every message.</summary>
internal sealed class PeerSession(PeerTarget target, TimeSpan patience)
{
    public const int MaxWaitingRequests = 64;

    public static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(10);

    private readonly IConversation _conversation = target.Dialect.Converse();
    private readonly Channel<Func<Frame>> _requests = Channel.CreateBounded<Func<Frame>>(MaxWaitingRequests);

    public bool IsReady => _conversation.IsReady;

    /// <summary>Whether an error's advice names the command line's options, which a page does not have.</summary>
    public bool NamesOptions { get; init; } = true;

    /// <summary>Queues a request, from any thread. It goes out once the handshake is over.</summary>
    public void Send(PeerRequest request)
    {
        if (!_requests.Writer.TryWrite(_conversation.Prepare(request)))
        {
            throw SatchelException.BadInput("too-many-requests", $"At most {MaxWaitingRequests} requests can wait to be sent. Send fewer.");
        }
    }

    /// <summary>
    /// Connects, and runs until it is cancelled or fails. At most one frame is read ahead of the caller, so a flood waits in the network.
    /// </summary>
    public async IAsyncEnumerable<PeerMessage> RunAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        using var life = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var client = new TcpClient { NoDelay = true };
        life.CancelAfter(patience);
        try
        {
            await Guard(ConnectAsync(client, life.Token), cancellation).ConfigureAwait(false);
            var stream = client.GetStream();
            var pipe = PipeReader.Create(stream);
            var (next, reading, asking) = (
                (IReadOnlyList<Frame>)[_conversation.Opening()],
                ReadAsync(pipe, life.Token),
                (Task<Func<Frame>>?)null
            );
            while (true)
            {
                foreach (var owed in next)
                {
                    var sent = Describe(owed, isSent: true);
                    await Guard(stream.WriteAsync(sent.Bytes, life.Token).AsTask(), cancellation).ConfigureAwait(false);
                    yield return sent;
                }

                if (IsReady)
                {
                    life.CancelAfter(Timeout.InfiniteTimeSpan);
                    asking ??= _requests.Reader.ReadAsync(life.Token).AsTask();
                    if (await Task.WhenAny(asking, reading).ConfigureAwait(false) == asking)
                    {
                        (next, asking) = ([(await asking.ConfigureAwait(false))()], null);
                        continue;
                    }
                }

                await Guard(reading, cancellation).ConfigureAwait(false);
                var frame = await reading.ConfigureAwait(false);
                var received = Describe(frame, isSent: false);
                yield return received;
                next = received.Explanation.Fault is null ? _conversation.Answer(frame) : [];
                reading = ReadAsync(pipe, life.Token);
            }
        }
        finally
        {
            await life.CancelAsync().ConfigureAwait(false);
        }
    }

    private PeerMessage Describe(Frame frame, bool isSent)
    {
        var bytes = target.Dialect.Framing.Encode(frame);
        return new(DateTimeOffset.UtcNow, isSent, frame.Command, bytes, FrameExplanation.Of(target.Dialect, frame, bytes));
    }

    private async Task ConnectAsync(TcpClient client, CancellationToken cancellation)
    {
        try
        {
            await client.ConnectAsync(target.Address.Host, target.Address.Port, cancellation).ConfigureAwait(false);
        }
        catch (SocketException error)
        {
            throw new EndpointException(
                "unreachable",
                $"Cannot connect to {target.Address}: {error.Message}. Check that a node listens for peers there.",
                error
            );
        }
    }

    private async Task<Frame> ReadAsync(PipeReader pipe, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var ahead = (await pipe.ReadAtLeastAsync(4, cancellation).ConfigureAwait(false)).Buffer;
        var magic = ahead.Slice(0, Math.Min(4, ahead.Length)).ToArray();
        pipe.AdvanceTo(ahead.Start);
        var owners = target.Known.Where(known => known.Magic.SequenceEqual(magic)).Select(known => known.Network.Name).ToList();
        if (owners.Count > 0 && !target.Dialect.Magic.SequenceEqual(magic))
        {
            throw SatchelException.Failed(
                "wrong-magic",
                $"The peer's magic {Hex.Encode(magic)} belongs to {string.Join(" or ", owners)}, not to {target.Dialect.Network}. "
                    + (NamesOptions ? $"Give -n {owners[0]}." : $"Choose the network {owners[0]}.")
            );
        }

        return await target.Dialect.Framing.ReadAsync(pipe.AsStream(leaveOpen: true), cancellation).ConfigureAwait(false) ?? throw HungUp();
    }

    private async Task Guard(Task work, CancellationToken caller)
    {
        try
        {
            await work.ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!caller.IsCancellationRequested)
        {
            throw new EndpointException(
                "timeout",
                $"{target.Address} did not shake hands in {patience.TotalSeconds:0} s. Check that it is the peer port of a "
                    + $"{target.Dialect.Network} node{(NamesOptions ? ", or raise --timeout" : "")}."
            );
        }
        catch (IOException)
        {
            throw HungUp();
        }
    }

    private EndpointException HungUp() =>
        new(
            "peer-closed",
            IsReady
                ? $"{target.Address} closed the connection. A node does so when it stops, or dislikes a request."
                : $"{target.Address} hung up during the handshake, as a node does if it is full or not on {target.Dialect.Network}. "
                    + (NamesOptions ? "Name its network with -n." : "Check the network that you chose.")
        );
}
