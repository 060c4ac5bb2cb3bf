using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

public sealed class NetworkTests
{
    [Fact]
    public void NodesInALineFindEachOtherAndKeepOneConnectionAPair()
    {
        var network = new SimulatedNetwork(5).InALine();
        network.Run(60_000);
        network.Drops.Clear();
        network.Run(120_000);

        Assert.All(network.Nodes, node =>
            Assert.Equal(network.Nodes.Except([node]).Select(other => other.Address), node.Relay.Peers.Select(peer => peer.Address).Order())
        );
        Assert.Equal(10, network.Connections);
        Assert.Empty(network.Drops);
    }

    [Fact]
    public void TwoNodesThatDialEachOtherKeepTheSameConnection() => Assert.All(Enumerable.Range(0, 20), seed =>
        {
            var network = new SimulatedNetwork(2, seed).InALine();
            network[1].Connect(network[0]);
            network.Run(2_000);

            Assert.Equal(1, network.Connections);
            Assert.NotEqual(Assert.Single(network[0].Relay.Peers).Outbound, Assert.Single(network[1].Relay.Peers).Outbound);
            Assert.Equal(4, Count(network, PeerProtocol.Version));
        });

    [Fact]
    public void ANodeDialsItselfOnlyOnce()
    {
        var network = new SimulatedNetwork(1);
        network[0].Connect(network[0]);
        network.Run(120_000);

        Assert.Empty(network[0].Relay.Peers);
        Assert.Equal(2, Count(network, PeerProtocol.Version));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void DisconnectedNodesStayApartUntilConnected(int side)
    {
        var network = new SimulatedNetwork(2).InALine();
        network.Run(1_000);
        network[side].Relay.Disconnect(network[1 - side].Address);
        network[0].Mine();
        network.Run(120_000);
        Assert.Equal(0, network[1].Tip.Header.Height);

        network[side].Connect(network[1 - side]);
        network.RunUntil(() => network.Agrees, 2_000);
    }

    [Fact]
    public void ANewNodeWithTwoSourcesFetchesEachBlockOnce()
    {
        var network = new SimulatedNetwork(3);
        network[0].Mine(2_100);
        network[1].Connect(network[0]);
        network.RunUntil(() => network[1].Tip.Header.Height == 2_100);
        network.Sent.Clear();

        network[2].Connect(network[0]);
        network[2].Connect(network[1]);
        network.RunUntil(() => network[2].Relay.BestKnownHeight == 2_100);
        Assert.InRange(network[2].Tip.Header.Height, 0, 128);
        network.RunUntil(() => network.Agrees);
        Assert.Equal(2_100, Count(network, PeerProtocol.Block));
    }

    [Theory]
    [InlineData(3, PeerLimits.QueuedHeaders)]
    [InlineData(2_050, 700)]
    public void AReorganisationOfAnyDepthReturnsPaymentsToEveryPool(int depth, int queuedHeaders)
    {
        var network = new SimulatedNetwork(2, queuedHeaders: queuedHeaders);
        var payment = network[0].Pay(1, 10, 7);
        network[0].Node.Submit([payment]);
        network[0].Mine(depth);
        network[1].Mine(depth + 1);
        Assert.Equal(7UL, network[0].Balance(10));

        network.InALine().RunUntil(() => network.Agrees && network[1].Pool.Count > 0);
        Assert.Equal(0UL, network[0].Balance(10));
        Assert.All(network.Nodes, node => Assert.Equal([payment.Id], node.Pool));
        Assert.Equal(depth + 1, Count(network, PeerProtocol.Block));
        Assert.Empty(network.Drops);
    }

    [Fact]
    public void ANewPeerLearnsThePoolAfterTheBlocksThatFundIt()
    {
        var network = new SimulatedNetwork(2);
        network[0].Mine(300);
        var payment = network[0].Pay(20, 10, 29_000);
        network[0].Node.Submit([payment]);

        network.InALine().RunUntil(() => network[1].Pool.Contains(payment.Id), 5_000);
    }

    [Fact]
    public void ThousandsOfPaymentsTravelInBatchesAndOnceToEachNode()
    {
        var network = new SimulatedNetwork(3).InALine();
        network.Run(20_000);
        network[0].Node.Submit([.. Enumerable.Range(0, 4_500).Select(nonce => network.Sign(1, 10, 1, (ulong)nonce))]);
        network.RunUntil(() => network.Nodes.All(node => node.Pool.Count == 4_500), 2_000);
        network.Run(1_000);

        Assert.Equal(4, Count(network, PeerProtocol.Payments));
        Assert.Equal(2 * 4_500 * Payment.Size, Frames(network, PeerProtocol.Payments).Sum(frame => frame.Payload.Length));
    }

    [Fact]
    public void ABlockFromAClockThatIsAheadIsTakenWhenItsTimeComes()
    {
        var network = new SimulatedNetwork(2).InALine();
        network[0].Clock.Now += 180_000;
        network[0].Mine(2);
        network.Run(55_000);
        Assert.Equal(0, network[1].Tip.Header.Height);

        network.RunUntil(() => network.Agrees, 5_000 + PeerLimits.PingEvery + 1_000);
        Assert.Empty(network.Drops);
    }

    private static IEnumerable<Frame> Frames(SimulatedNetwork network, string command) =>
        network.Sent.Where(frame => frame.Command == command);

    private static int Count(SimulatedNetwork network, string command) => Frames(network, command).Count();
}
