namespace Satchel.Groat.Node.Tests;

public sealed class FaultTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 20)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AfterPartitionsDelayLossAndRestartsAllNodesAgree(int seed)
    {
        var network = Shake(seed, loss: 0.02, restarts: true, out _);
        Heal(network);

        var height = network[0].Tip.Header.Height;
        var accounts = Enumerable.Range(0, 32).ToList();
        Assert.All(network.Nodes, node =>
        {
            Assert.Equal(accounts.Select(network[0].Balance), accounts.Select(node.Balance));
            Assert.Equal(
                (4 * SimulatedNetwork.Grant) + ((decimal)height * SimulatedNetwork.Reward),
                accounts.Sum(id => (decimal)node.Balance(id))
            );
            Assert.Null(ChainCheck.Run(node.Store, null, Ct).Fault);
        });
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void PartitionsAloneLoseNoPaymentAndConvictNoPeer(int seed)
    {
        var network = Shake(seed, loss: 0, restarts: false, out var accepted);
        Heal(network);
        network.RunUntil(
            () =>
                network[0]
                    .Node.Use(state => accepted.All(id => state.Pool.Find(id) is not null || state.Reader.PositionOf(id) is not null)),
            2 * PeerLimits.PoolEvery
        );
        network[0].Mine();
        network.RunUntil(() => network.Agrees);

        Assert.NotEmpty(accepted);
        Assert.All(network.Nodes, node => Assert.Equal(7UL * (ulong)accepted.Count, node.Balance(10)));
        Assert.DoesNotContain(network.Drops, reason => reason.Contains("broke the rule", StringComparison.Ordinal));
    }

    [Fact]
    public void OneSeedGivesOneHistory()
    {
        static List<string> History() =>
            [.. Shake(99, loss: 0.02, restarts: true, out _).Sent.Select(frame => frame.Command + Hex.Encode(frame.Payload))];

        Assert.Equal(History(), History());
    }

    // Each account pays through a node of its own, so no two payments compete for a nonce unless that node forgets its pool.
    private static SimulatedNetwork Shake(int seed, double loss, bool restarts, out List<Hash> accepted)
    {
        var network = new SimulatedNetwork(5, seed, queuedHeaders: 4) { Loss = loss, MaxDelay = 900 }.InALine();
        var random = network.Random;
        accepted = [];
        for (var step = 0; step < 120; step++)
        {
            var node = network[random.Next(5)];
            switch (random.Next(12))
            {
                case 0:
                    network.Nodes.ToList().ForEach(each => each.Side = random.Next(2));
                    break;
                case 1 when restarts:
                    node.Restart();
                    break;
                case < 6:
                    node.Mine(random.Next(1, 4));
                    break;
                case var _ when node.Number > 0 && node.Pay(node.Number, 10, 7) is var payment:
                    Assert.Null(node.Node.Submit([payment])[0].Violation);
                    accepted.Add(payment.Id);
                    break;
            }

            network.Run(random.Next(2_000));
        }

        return network;
    }

    // Of equal branches each node keeps its own, so it takes one more block on the best to decide.
    private static void Heal(SimulatedNetwork network)
    {
        network.Loss = 0;
        network.Nodes.ToList().ForEach(node => node.Side = 0);
        var best = network.Nodes.MaxBy(node => node.Tip.Work)!;
        best.Mine();
        var tip = best.Tip.Hash;
        network.RunUntil(() => network.Nodes.All(node => node.Tip.Hash == tip), 180_000);
    }
}
