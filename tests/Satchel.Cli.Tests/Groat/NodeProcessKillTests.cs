using Satchel.Groat;
using Satchel.Groat.Node;

namespace Satchel.Cli.Tests;

public sealed class NodeProcessKillTests : IDisposable
{
    private const int Depth = 100;
    private const int PerBlock = 20;

    private readonly User _user = new();
    private readonly Random _random = new(6);

    public void Dispose() => _user.Dispose();

    [Fact]
    public async Task AMinerThatIsKilledKeepsEveryBlockThatItAnnounced()
    {
        var data = new NodeProcessNetwork(bits: 12, blockTime: 10).Found(_user.Files["node"]);
        List<(long Height, string Hash)> announced = [];
        for (var round = 0; round < 3; round++)
        {
            using var node = await NodeProcess.StartAsync(
                _user,
                data,
                "--mine",
                NodeProcessNetwork.Account(1).ToString(),
                "--threads",
                "1"
            );
            var count = _random.Next(1, 40);
            await node.UntilAsync($"it has mined {count} blocks", () => node.Tips.Count >= count);
            var status = await node.GetAsync("v1/status");
            await node.KillAsync();
            announced.AddRange([.. node.Tips, (status.GetProperty("height").GetInt64(), status.Text("tip"))]);

            await CheckAsync(data);
            using var store = RocksStore.Open(StoreLease.ChainFolder(data));
            var reader = new LedgerReader(store);
            Assert.All(announced, tip => Assert.Equal(tip.Hash, reader.HashAt(tip.Height).ToString()));
        }
    }

    [Fact]
    public async Task ANodeThatIsKilledInAReorganisationHasASoundChainAndFinishesIt()
    {
        var network = new NodeProcessNetwork(bits: 2);
        var (data, peerData) = (network.Found(_user.Files["node"]), network.Found(_user.Files["peer"]));
        var branches = Fork(network);
        using var peerStore = RocksStore.Open(StoreLease.ChainFolder(peerData));
        var peer = new FullNode(peerStore, TimeProvider.System);
        using (var store = RocksStore.Open(StoreLease.ChainFolder(data)))
        {
            var offline = new FullNode(store, TimeProvider.System);
            Assert.All(branches.SelectMany(branch => branch), block => Assert.Equal(peer.Add(block).Fate, offline.Add(block).Fate));
        }

        // A kill can come too late on a busy machine, so rounds go on until two have landed inside a reorganisation.
        for (var (round, interrupted) = (0, 0); ; round++)
        {
            Assert.True(round < 20, "No kill landed inside a reorganisation.");
            using var node = await NodeProcess.StartAsync(_user, data);
            Assert.Equal(peer.Use(state => state.Reader.TipHash).ToString(), (await node.GetAsync("v1/status")).Text("tip"));
            if (interrupted == 2)
            {
                break;
            }

            var (winner, loser) = (branches[(round + 1) % 2], branches[round % 2]);
            while (winner.Count <= loser.Count)
            {
                winner.Add(Mine(network, winner[^1], (byte)((round + 1) % 2), []));
                Assert.NotEqual(Fate.Rejected, peer.Add(winner[^1]).Fate);
            }

            // Undoing and redoing a payment logs over 100 bytes each way, so the log's growth says how far it has come.
            var moment = Logged(data) + _random.Next(2_000, Depth * PerBlock * 150);
            await using var host = new PeerHost(peer, null, _ => { });
            host.Connect(node.Listen);
            Assert.True(SpinWait.SpinUntil(() => Logged(data) >= moment, TimeSpan.FromMinutes(1)), "The reorganisation never began.");
            await node.KillAsync();

            using (var store = RocksStore.Open(StoreLease.ChainFolder(data)))
            {
                var reader = new LedgerReader(store);
                interrupted += reader.Goal is null ? 0 : 1;
                Assert.All(winner.Concat(loser), block => Assert.Equal(block.ToBytes(), reader.BlockBytes(block.Hash)));
            }

            await CheckAsync(data);
        }
    }

    private static long Logged(string data) =>
        new DirectoryInfo(StoreLease.ChainFolder(data)).EnumerateFiles("*.log").MaxBy(file => file.Name, StringComparer.Ordinal)!.Length;

    /// <summary>Two branches of equal work from block 0, with the same payments and different miners.</summary>
    private static List<Block>[] Fork(NodeProcessNetwork network)
    {
        List<Block>[] branches =
        [
            [],
            [],
        ];
        foreach (var payments in network.Pay(0, Depth * PerBlock).Chunk(PerBlock))
        {
            foreach (var (side, branch) in branches.Index())
            {
                branch.Add(Mine(network, branch.LastOrDefault() ?? network.Genesis.Block, (byte)side, payments));
            }
        }

        return branches;
    }

    private static Block Mine(NodeProcessNetwork network, Block parent, byte miner, Payment[] payments)
    {
        var header = new BlockHeader(
            BlockHeader.CurrentVersion,
            parent.Header.Height + 1,
            parent.Hash,
            MerkleTree.Root([.. payments.Select(payment => payment.Id)]),
            (uint)payments.Length,
            NodeProcessNetwork.Account(miner),
            parent.Header.Time + 1_000,
            network.Genesis.Settings.Target,
            0
        );
        return new Block(Miner.Solve(header, Ct), payments);
    }

    private async Task CheckAsync(string data) =>
        Assert.True((await _user.JsonAsync("groat", "check", "--data", data)).GetProperty("ok").GetBoolean());
}
