using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

/// <summary>One relay whose peers the test plays by hand, and a second chain on which to make their blocks.</summary>
internal sealed class RelayRig : IPeerLinks
{
    private readonly List<(int Peer, Frame Frame)> _sent = [];

    public RelayRig(PoolLimits? limits = null)
    {
        Node = new FullNode(new TestChain().Store, Clock, limits);
        Relay = new Relay(Node, this, Clock, 7000, new Random(1));
    }

    public TestChain Chain { get; } = new();

    public SimulatedClock Clock { get; } = new();

    public FullNode Node { get; }

    public Relay Relay { get; }

    public Dictionary<int, string> Dropped { get; } = [];

    public List<string> Dialled { get; } = [];

    public long Height => Node.Use(state => state.Reader.Tip.Header.Height);

    public VersionMessage Version(int peer) => new(1, Chain.Genesis.Hash, (ulong)peer, 0, "test");

    public RelayRig Greet(int peer, string host = "10.0.0.1")
    {
        Relay.Connected(peer, $"{host}:{50_000 + peer}", outbound: false);
        Relay.Received(peer, Version(peer).ToFrame());
        return this;
    }

    public Block[] Blocks(int count) => [.. Enumerable.Range(0, count).Select(_ => Chain.Extend())];

    /// <summary>Announces the last of some blocks, and sends their headers if the relay asks for them.</summary>
    public void Offer(int peer, params Block[] blocks)
    {
        Relay.Received(peer, Messages.Tip.ToFrame(blocks[^1].Header));
        if (Take(peer, PeerProtocol.GetHeaders).Count > 0)
        {
            Relay.Received(peer, Messages.Headers.ToFrame([.. blocks.Select(block => block.Header)]));
        }
    }

    public void Offer(int peer, Payment payment)
    {
        Relay.Received(peer, Messages.Inventory.ToFrame(payment.Id));
        Assert.Equal([payment.Id], Asked(peer, PeerProtocol.GetPayments));
        Relay.Received(peer, Messages.Payments.ToFrame(payment));
    }

    public void Deliver(int peer, params IEnumerable<Block> blocks) =>
        blocks.ToList().ForEach(block => Relay.Received(peer, new Frame(PeerProtocol.Block, block.ToBytes())));

    /// <summary>What the relay has sent to a peer since the test last looked.</summary>
    public List<Frame> Take(int peer, string command)
    {
        var taken = _sent.FindAll(sent => sent.Peer == peer && sent.Frame.Command == command);
        _sent.RemoveAll(taken.Contains);
        return [.. taken.Select(sent => sent.Frame)];
    }

    public List<Hash> Asked(int peer, string command) =>
        [.. Take(peer, command).SelectMany(frame => Messages.Inventory.Parse(frame.Payload))];

    public void Pass(long milliseconds)
    {
        for (var passed = 0; passed < milliseconds; passed += 100)
        {
            Clock.Now += 100;
            Relay.Tick();
        }
    }

    public void AssertDropped(int peer, string why) => Assert.Contains(why, Assert.Contains(peer, Dropped), StringComparison.Ordinal);

    void IPeerLinks.Send(int peer, Frame frame) => _sent.Add((peer, frame));

    void IPeerLinks.Drop(int peer, string reason) => Dropped.Add(peer, reason);

    void IPeerLinks.Dial(string address) => Dialled.Add(address);
}
