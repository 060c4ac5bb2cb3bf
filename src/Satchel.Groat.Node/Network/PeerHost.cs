using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>Gives a <see cref="Relay"/> its sockets and its thread. Whatever a peer sends costs at most that peer's connection.</summary>
internal sealed class PeerHost : IPeerLinks, IAsyncDisposable
{
    /// <summary>How many of a peer's frames may wait for the relay. Beyond that its socket is not read, and TCP slows the sender.</summary>
    private const int ReadAhead = 3;

    /// <summary>Frames of this size also share one allowance over all peers, so that memory does not grow with their number.</summary>
    private const int LargeFrame = 64 << 10;

    /// <summary>The most bytes that wait to be written, over all peers.</summary>
    private const long MaxBacklog = 3L * PeerSocket.MaxBacklog;

    private readonly FullNode _node;
    private readonly Action<string> _log;
    private readonly TcpListener? _listener;
    private readonly RelayLoop _loop;
    private readonly ConcurrentDictionary<int, PeerSocket> _sockets = new();
    private readonly ConcurrentDictionary<Task, bool> _tasks = new();
    private readonly CancellationTokenSource _stopping = new();

    // Verifying one block takes every core, so blocks from many peers take turns.
    private readonly SemaphoreSlim _verifier = new(1);
    private readonly SemaphoreSlim _largeRoom = new(ReadAhead + 1);
    private int _lastPeer;
    private int _inbound;

    public PeerHost(FullNode node, IPEndPoint? listen, Action<string> log)
    {
        (_node, _log) = (node, log);
        _listener = listen is null ? null : Listen(listen);
        Listening = (IPEndPoint?)_listener?.LocalEndpoint;
        _loop = new RelayLoop(new Relay(node, this, TimeProvider.System, Listening?.Port ?? 0, new Random()), log);
        node.TipChanged += Announce;
        node.PaymentsAdded += Announce;
        if (_listener is not null)
        {
            Start(() => AcceptAsync(_listener));
        }
    }

    public IPEndPoint? Listening { get; }

    public IReadOnlyList<PeerInfo> Peers => _loop.Peers;

    public long BestKnownHeight => _loop.BestKnownHeight;

    public static Task<Genesis> FetchGenesisAsync(string hostAndPort, CancellationToken cancellation) =>
        Dialer.FetchGenesisAsync(Dialer.Parse(hostAndPort), cancellation);

    /// <summary>Connects, and again whenever the connection is lost.</summary>
    public void Connect(string hostAndPort)
    {
        var address = Dialer.Parse(hostAndPort).ToString();
        _loop.Post(relay => relay.Connect(address));
    }

    public void Disconnect(string hostAndPort)
    {
        var address = Dialer.Parse(hostAndPort).ToString();
        _loop.Post(relay => relay.Disconnect(address));
    }

    /// <summary>Once it returns, nothing here touches the node or its store.</summary>
    public async ValueTask DisposeAsync()
    {
        _node.TipChanged -= Announce;
        _node.PaymentsAdded -= Announce;
        await _loop.DisposeAsync();
        await _stopping.CancelAsync();
        while (_tasks.Keys.Where(task => !task.IsCompleted).ToList() is [_, ..] running)
        {
            await Task.WhenAll(running);
        }

        _listener?.Dispose();
    }

    void IPeerLinks.Send(int peer, Frame frame)
    {
        _sockets.GetValueOrDefault(peer)?.Send(frame);
        if (
            frame.Payload.Length > LargeFrame
            && _sockets.Values.Where(socket => socket.Reason is null).ToList() is var open
            && open.Sum(socket => socket.Backlog) > MaxBacklog
        )
        {
            open.MaxBy(socket => socket.Backlog)!.Close("It reads too slowly.");
        }
    }

    void IPeerLinks.Drop(int peer, string reason) => _sockets.GetValueOrDefault(peer)?.Close(reason);

    void IPeerLinks.Dial(string address) => Start(() => DialAsync(address));

    private static TcpListener Listen(IPEndPoint end)
    {
        TcpListener? listener = null;
        try
        {
            listener = new TcpListener(end);
            listener.Start();
            return listener;
        }
        catch (SocketException error)
        {
            listener?.Dispose();
            throw SatchelException.Failed(
                "cannot-listen",
                $"Cannot listen for peers on {end}: {error.Message}. Choose another address or port.",
                error
            );
        }
    }

    private void Announce(Verdict verdict) => _loop.Offer(relay => relay.Announce(verdict));

    private void Announce(IReadOnlyList<Payment> payments) => _loop.Offer(relay => relay.Announce(payments));

    private void Start(Func<Task> work)
    {
        var task = Task.Run(work);
        _tasks[task] = true;
        _ = task.ContinueWith(done => _tasks.TryRemove(done, out _), TaskScheduler.Default);
    }

    private async Task AcceptAsync(TcpListener listener)
    {
        while (!_stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptSocketAsync(_stopping.Token);
                Interlocked.Increment(ref _inbound);
                Admit(socket, isFull: _inbound > PeerLimits.Inbound);
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException)
            {
                // The caller hung up first, the process has no file handle to spare, or the node is stopping.
                await Task.Delay(20, _stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private void Admit(Socket socket, bool isFull) =>
        Start(async () =>
        {
            try
            {
                if (!isFull)
                {
                    socket.NoDelay = true;
                    await ServeAsync(
                        new PeerSocket(socket),
                        HostAndPort.Of((IPEndPoint)socket.RemoteEndPoint!).ToString(),
                        outbound: false
                    );
                }
            }
            catch (Exception error) when (error is SocketException or IOException)
            {
                // It hung up before the relay heard of it.
            }
            finally
            {
                Interlocked.Decrement(ref _inbound);
                socket.Dispose();
            }
        });

    private async Task DialAsync(string address)
    {
        PeerSocket socket;
        try
        {
            socket = new PeerSocket(await Dialer.ConnectAsync(Dialer.Parse(address), _stopping.Token));
        }
        catch (Exception error)
            when (error is SocketException or IOException or OperationCanceledException or SatchelException or ArgumentException)
        {
            _loop.Post(relay => relay.DialFailed(address));
            return;
        }

        await ServeAsync(socket, address, outbound: true);
    }

    private async Task ServeAsync(PeerSocket socket, string address, bool outbound)
    {
        var peer = Interlocked.Increment(ref _lastPeer);
        _sockets[peer] = socket;
        await using var stop = _stopping.Token.Register(() => socket.Close("The node is stopping."));
        _loop.Post(relay => relay.Connected(peer, address, outbound));
        var room = new SemaphoreSlim(ReadAhead);
        string reason;
        try
        {
            while (await socket.ReadAsync() is { } frame)
            {
                await room.WaitAsync(socket.Closing);
                var block = await QueueUpAsync(frame, socket.Closing);
                _loop.Post(relay => Deliver(relay, frame, block));
            }

            reason = "It hung up.";
        }
        catch (Exception error)
        {
            reason = error switch
            {
                OperationCanceledException => "It fell silent.",
                IOException => "The connection was lost.",
                _ => error.Message,
            };
        }

        // What it sent before the end is still handled, and it keeps its place until then, so that the loop's queue stays bounded.
        var heard = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _loop.Post(relay =>
        {
            heard.SetResult();
            relay.Disconnected(peer);
        });
        await heard.Task.WaitAsync(_stopping.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        socket.Close(reason);
        await socket.Written;
        _sockets.TryRemove(peer, out _);
        socket.Dispose();
        if (!_stopping.IsCancellationRequested)
        {
            _log($"Peer {address} is gone. {SafeText.Clip(socket.Reason!, 300)}");
        }

        void Deliver(Relay relay, Frame frame, Block? block)
        {
            room.Release();
            Leave(frame);
            try
            {
                if (block is null)
                {
                    relay.Received(peer, frame);
                }
                else
                {
                    relay.Received(peer, block);
                }
            }
            catch (Exception error)
            {
                socket.Close($"Its '{frame.Command}' message could not be handled: {error.Message}");
            }
        }
    }

    private async Task<Block?> QueueUpAsync(Frame frame, CancellationToken cancellation)
    {
        await (frame.Payload.Length > LargeFrame ? _largeRoom.WaitAsync(cancellation) : Task.CompletedTask);
        try
        {
            return frame.Command == PeerProtocol.Block ? await PrepareAsync(frame, cancellation) : null;
        }
        catch (SatchelException error) when (error.Kind == ErrorKind.BadInput)
        {
            // The relay meets the same fault, and holds it against the peer.
            return null;
        }
        catch
        {
            Leave(frame);
            throw;
        }
    }

    private void Leave(Frame frame)
    {
        if (frame.Payload.Length > LargeFrame)
        {
            _largeRoom.Release();
        }
    }

    // Runs while the loop stores the blocks before it, which keeps every core busy during a sync.
    private async Task<Block> PrepareAsync(Frame frame, CancellationToken cancellation)
    {
        await _verifier.WaitAsync(cancellation);
        try
        {
            return _node.Prepare(Block.Parse(frame.Payload));
        }
        finally
        {
            _verifier.Release();
        }
    }
}
