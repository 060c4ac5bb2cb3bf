using Satchel.Keys;
using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

/// <summary>Whole nodes on one thread and in simulated time. One seed decides every delay and loss. Accounts 1 to 4 are funded.</summary>
internal sealed class SimulatedNetwork
{
    public const ulong Grant = 1_000_000;
    public const ulong Reward = 100;

    private readonly PriorityQueue<Action, (long Time, long Order)> _events = new();

    // A connection's two ends are the numbers n and n ^ 1.
    private readonly Dictionary<int, (SimulatedNode Node, long LastArrival)> _ends = [];
    private readonly Dictionary<int, byte[]> _keys = [];
    private long _now;
    private long _order;
    private int _nextEnd;

    public SimulatedNetwork(int nodes, int seed = 1, int queuedHeaders = PeerLimits.QueuedHeaders)
    {
        (Random, QueuedHeaders) = (new Random(seed), queuedHeaders);
        Nodes = [.. Enumerable.Range(0, nodes).Select(number => new SimulatedNode(this, number))];
    }

    public Genesis Genesis { get; } =
        new(
            new GenesisSettings("simulated", TestChain.Start, 1)
            {
                Target = new Hash(UInt128.MaxValue >> 1, UInt128.MaxValue),
                FixedTarget = true,
                Reward = Reward,
                Grants = [.. Enumerable.Range(1, 4).Select(account => new Grant(TestChain.Id(account), Grant))],
            }
        );

    public Random Random { get; }

    public int QueuedHeaders { get; }

    public IReadOnlyList<SimulatedNode> Nodes { get; }

    public int MaxDelay { get; set; } = 20;

    /// <summary>The chance that a frame vanishes, and also the chance that it breaks its connection.</summary>
    public double Loss { get; set; }

    public List<Frame> Sent { get; } = [];

    public List<string> Drops { get; } = [];

    public int Connections => _ends.Count / 2;

    public bool Agrees => Nodes.All(node => node.Tip.Hash == Nodes[0].Tip.Hash);

    public SimulatedNode this[int number] => Nodes[number];

    public SimulatedNetwork InALine()
    {
        foreach (var (node, next) in Nodes.Zip(Nodes.Skip(1)))
        {
            node.Connect(next);
        }

        return this;
    }

    public Payment Sign(int from, int to, ulong amount, ulong nonce)
    {
        var key = _keys[from] = _keys.GetValueOrDefault(from) ?? Ed25519.PublicKey(Home.Key(from));
        return Payment.Sign(PaymentTerms.Create(key, TestChain.Id(to), amount, 1, nonce), Genesis.Hash, Home.Key(from));
    }

    public void Run(long milliseconds)
    {
        for (var end = _now + milliseconds; _now < end;)
        {
            _now += 100;
            Nodes.ToList().ForEach(node => node.Clock.Now += 100);
            while (_events.TryPeek(out _, out var due) && due.Time <= _now)
            {
                _events.Dequeue()();
            }

            Nodes.ToList().ForEach(node => node.Relay.Tick());
        }
    }

    public void RunUntil(Func<bool> condition, long limit = 120_000)
    {
        for (var end = _now + limit; !condition(); Run(100))
        {
            Assert.True(_now < end, $"Heights {string.Join(", ", Nodes.Select(node => node.Tip.Header.Height))} after {limit} ms.");
        }
    }

    /// <summary>Does something for a node after a delay, unless the node has restarted by then.</summary>
    public void Soon(SimulatedNode node, Action action, long delay = 0)
    {
        var relay = node.Relay;
        _events.Enqueue(() => (node.Relay == relay ? action : null)?.Invoke(), (_now + delay, _order++));
    }

    public void Dial(SimulatedNode from, string address) => Soon(from, delay: Random.Next(1, MaxDelay), action: () =>
        {
            if (Nodes.FirstOrDefault(node => node.Address == address && node.Side == from.Side) is not { } to)
            {
                from.Relay.DialFailed(address);
                return;
            }

            var end = _nextEnd += 2;
            (_ends[end], _ends[end + 1]) = ((from, 0), (to, 0));
            to.Relay.Connected(end + 1, $"10.0.0.{from.Number + 1}:{10_000 + end}", outbound: false);
            from.Relay.Connected(end, address, outbound: true);
        });

    public void Send(int end, Frame frame)
    {
        Assert.InRange(frame.Payload.Length, 0, PeerProtocol.MaxPayload(frame.Command));
        Sent.Add(frame);
        var luck = Random.NextDouble();
        if (luck < Loss)
        {
            Close(end);
            Close(end ^ 1);
        }
        else if (luck >= 2 * Loss)
        {
            Across(end, relay => relay.Received(end ^ 1, frame));
        }
    }

    public void Drop(int end, string reason)
    {
        Drops.Add(reason);
        Across(end, _ => Close(end ^ 1));
        _ends.Remove(end);
    }

    /// <summary>A node's process ends. Peers across a partition are not told.</summary>
    public void Break(SimulatedNode node) => _ends.Where(end => end.Value.Node == node).ToList().ForEach(end => Drop(end.Key, "restart"));

    private void Close(int end)
    {
        if (_ends.Remove(end, out var closed))
        {
            Soon(closed.Node, () => closed.Node.Relay.Disconnected(end));
        }
    }

    // In order, as on TCP. A partition swallows frames without a word.
    private void Across(int end, Action<Relay> arrive)
    {
        if (_ends.TryGetValue(end, out var from) && _ends.TryGetValue(end ^ 1, out var to) && from.Node.Side == to.Node.Side)
        {
            var arrival = Math.Max(to.LastArrival, _now + Random.Next(1, MaxDelay));
            _ends[end ^ 1] = (to.Node, arrival);
            Soon(to.Node, () => arrive(to.Node.Relay), arrival - _now);
        }
    }
}
