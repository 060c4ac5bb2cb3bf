using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>Gives a <see cref="Relay"/> its sockets and its thread. Whatever a peer sends costs at most that peer's connection.</summary>
internal sealed class PeerHost : IPeerLinks, IAsyncDisposable
{
    /// <summary>The most bytes that wait to be written, over all peers.</summary>
    private const long MaxBacklog = 3L * PeerSocket.MaxBacklog;

    private readonly FullNode _node;
    private readonly Action<string> _log;
    private readonly PeerListener? _listener;
    private readonly FrameIntake _intake;
    private readonly RelayLoop _loop;
    private readonly ConcurrentDictionary<int, PeerSocket> _sockets = new();
    private readonly ConcurrentDictionary<Task, bool> _tasks = new();
    private readonly CancellationTokenSource _stopping = new();
    private int _lastPeer;

    public PeerHost(FullNode node, IPEndPoint? listen, Action<string> log)
    {
        (_node, _log, _intake) = (node, log, new FrameIntake(node));
        _listener = listen is null ? null : new PeerListener(listen);
        Listening = _listener?.Listening;
        _loop = new RelayLoop(new Relay(node, this, TimeProvider.System, Listening?.Port ?? 0, new Random()), log);
        node.TipChanged += Announce;
        node.PaymentsAdded += Announce;
        if (_listener is not null)
        {
            Start(() => _listener.AcceptAsync(AdmitAsync, Start, _stopping.Token));
        }
    }

    public IPEndPoint? Listening { get; }

    public IReadOnlyList<PeerInfo> Peers => _loop.Peers;

    public long BestKnownHeight => _loop.BestKnownHeight;

    public long? ClaimedHeight => _loop.ClaimedHeight;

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
        _intake.Dispose();
    }

    void IPeerLinks.Send(int peer, Frame frame)
    {
        _sockets.GetValueOrDefault(peer)?.Send(frame);
        if (
            frame.Payload.Length > FrameIntake.LargeFrame
            && _sockets.Values.Where(socket => socket.Reason is null).ToList() is var open
            && open.Sum(socket => socket.Backlog) > MaxBacklog
        )
        {
            open.MaxBy(socket => socket.Backlog)!.Close("It reads too slowly.");
        }
    }

    void IPeerLinks.Drop(int peer, string reason) => _sockets.GetValueOrDefault(peer)?.Close(reason);

    void IPeerLinks.Dial(string address) => Start(() => DialAsync(address));

    private void Announce(Verdict verdict) => _loop.Offer(relay => relay.Announce(verdict));

    private void Announce(IReadOnlyList<Payment> payments) => _loop.Offer(relay => relay.Announce(payments));

    private void Start(Func<Task> work)
    {
        var task = Task.Run(work);
        _tasks[task] = true;
        _ = task.ContinueWith(done => _tasks.TryRemove(done, out _), TaskScheduler.Default);
    }

    private Task AdmitAsync(Socket socket) =>
        ServeAsync(new PeerSocket(socket), HostAndPort.Of((IPEndPoint)socket.RemoteEndPoint!).ToString(), outbound: false);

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
        var room = new SemaphoreSlim(FrameIntake.ReadAhead);
        string reason;
        try
        {
            while (await socket.ReadAsync() is { } frame)
            {
                await room.WaitAsync(socket.Closing);
                var block = await _intake.QueueUpAsync(frame, socket.Closing);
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
            _intake.Leave(frame);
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
}
