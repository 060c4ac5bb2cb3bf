using System.Collections.Concurrent;
using System.Threading.Channels;

namespace Satchel.Groat.Node;

/// <summary>The one thread that calls the relay. It is a thread of its own, because the relay waits for the ledger and the disk.</summary>
internal sealed class RelayLoop : IAsyncDisposable
{
    private const int TickMilliseconds = 100;
    private const int MaxNews = 16_384;

    private readonly Relay _relay;
    private readonly Action<string> _log;
    private readonly ConcurrentQueue<Action<Relay>> _work = new();
    private readonly Channel<Action<Relay>> _news = Channel.CreateBounded<Action<Relay>>(
        new BoundedChannelOptions(MaxNews) { FullMode = BoundedChannelFullMode.DropOldest }
    );

    private readonly ManualResetEventSlim _wake = new(false, spinCount: 0);
    private readonly Task _running;
    private volatile View _view = new([], 0, null);
    private volatile bool _stopping;

    public RelayLoop(Relay relay, Action<string> log)
    {
        (_relay, _log) = (relay, log);
        Call(Look);
        _running = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public IReadOnlyList<PeerInfo> Peers => _view.Peers;

    public long BestKnownHeight => _view.BestKnownHeight;

    public long? ClaimedHeight => _view.ClaimedHeight;

    /// <summary>Runs the work in its turn. Each caller bounds how much it has waiting.</summary>
    public void Post(Action<Relay> work)
    {
        _work.Enqueue(work);
        _wake.Set();
    }

    /// <summary>For announcements, whose makers cannot wait. If too many pile up, the oldest are lost.</summary>
    public void Offer(Action<Relay> news)
    {
        _news.Writer.TryWrite(news);
        _wake.Set();
    }

    public async ValueTask DisposeAsync()
    {
        _stopping = true;
        _wake.Set();
        await _running;
    }

    private void Run()
    {
        for (long nextTick = 0; !_stopping;)
        {
            _wake.Reset();
            for (var count = _news.Reader.Count; count > 0 && _news.Reader.TryRead(out var news); count--)
            {
                Call(news);
            }

            if (Environment.TickCount64 >= nextTick)
            {
                Call(relay => relay.Tick());
                Call(Look);
                nextTick = Environment.TickCount64 + TickMilliseconds;
            }

            if (_work.TryDequeue(out var work))
            {
                Call(work);
            }
            else if (!_stopping)
            {
                Call(Look);
                _wake.Wait((int)Math.Max(0, nextTick - Environment.TickCount64));
            }
        }
    }

    private void Look(Relay relay) => _view = new View([.. relay.Peers], relay.BestKnownHeight, relay.ClaimedHeight);

    // A failing store ends the node through FullNode.Failure. Nothing else may.
    private void Call(Action<Relay> work)
    {
        try
        {
            work(_relay);
        }
        catch (Exception error)
        {
            _log($"The relay met an error and goes on: {SafeText.Clip(error.Message, 300)}");
        }
    }

    private sealed record View(IReadOnlyList<PeerInfo> Peers, long BestKnownHeight, long? ClaimedHeight);
}
