using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

/// <summary>A node of a <see cref="SimulatedNetwork"/>. Only its store, its clock and its --connect list outlive a restart.</summary>
internal sealed class SimulatedNode : IPeerLinks
{
    private readonly SimulatedNetwork _network;
    private readonly List<string> _pinned = [];

    public SimulatedNode(SimulatedNetwork network, int number)
    {
        (_network, Number) = (network, number);
        Store.Write(BlockRows.Found(network.Genesis));
        Start();
    }

    public int Number { get; }

    public string Address => $"10.0.0.{Number + 1}:7000";

    public MemoryStore Store { get; } = new();

    public SimulatedClock Clock { get; } = new();

    public FullNode Node { get; private set; } = null!;

    public Relay Relay { get; private set; } = null!;

    /// <summary>Nodes reach each other only on the same side of a partition.</summary>
    public int Side { get; set; }

    public HeaderEntry Tip => Node.Use(state => state.Reader.Tip);

    public List<Hash> Pool => Node.Use(state => state.Pool.Payments.Select(payment => payment.Id).ToList());

    public ulong Balance(int account) => Node.Use(state => state.Reader.Account(TestChain.Id(account)).Balance);

    public void Connect(SimulatedNode other)
    {
        _pinned.Add(other.Address);
        Relay.Connect(other.Address);
    }

    public void Restart()
    {
        _network.Break(this);
        Start();
    }

    /// <summary>Mines the pool's payments, for account 20 and up.</summary>
    public void Mine(int blocks = 1)
    {
        for (var count = 0; count < blocks; count++)
        {
            var template = Node.Use(state => state.Template(TestChain.Id(20 + Number)));
            Assert.Equal(Fate.Best, Node.Add(new Block(Miner.Solve(template.Header, Ct), template.Payments)).Fate);
        }
    }

    public Payment Pay(int from, int to, ulong amount) =>
        _network.Sign(from, to, amount, Node.Use(state => state.Pool.NextNonce(TestChain.Id(from))));

    void IPeerLinks.Send(int peer, Frame frame) => _network.Send(peer, frame);

    void IPeerLinks.Drop(int peer, string reason) => _network.Drop(peer, reason);

    void IPeerLinks.Dial(string address) => _network.Dial(this, address);

    private void Start()
    {
        Node = new FullNode(Store, Clock);
        var relay = Relay = new Relay(Node, this, Clock, 7000, new Random(_network.Random.Next()), _network.QueuedHeaders);
        Node.TipChanged += verdict => _network.Soon(this, () => relay.Announce(verdict));
        Node.PaymentsAdded += payments => _network.Soon(this, () => relay.Announce(payments));
        _pinned.ForEach(relay.Connect);
    }
}
