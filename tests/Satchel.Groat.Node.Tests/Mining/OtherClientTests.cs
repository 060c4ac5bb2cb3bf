using System.Text.Json;

namespace Satchel.Groat.Node.Tests;

/// <summary>Shows that docs/groat-protocol.md is enough to write a wallet and a miner: tests/peers/groat-client.js follows it.</summary>
public sealed class OtherClientTests
{
    private const long Founded = 1_700_000_000_000;

    [Fact]
    public async Task ANodeAcceptsThePaymentsAndBlocksOfAClientInJavaScript()
    {
        var genesis = new Genesis(
            new GenesisSettings("test", Founded, 7)
            {
                HalfLife = 3,
                Reward = 100,
                Grants = [new(TestChain.Id(1), 1_000)],
            }
        );
        using var store = new MemoryStore();
        store.Write(BlockRows.Found(genesis));
        var node = new FullNode(store, TimeProvider.System);
        var (headers, nonce) = (new List<BlockHeader>(), 0);

        // Early twice, then a clock behind the median, then late: the target falls and rises, and the trees have odd levels.
        foreach (var (seconds, count) in ((int, int)[])[(1, 1), (3, 0), (0, 5), (14, 2), (30, 3)])
        {
            var payments = Enumerable
                .Range(nonce, count)
                .Select(n => new
                {
                    to = $"{TestChain.Id(2)}",
                    amount = 20,
                    fee = 3,
                    nonce = n,
                });
            nonce += count;
            using var client = Testing.Peers.StartNode(
                "groat-client.js",
                [],
                JsonSerializer.Serialize(
                    new
                    {
                        genesis = Hex.Encode(genesis.ToBytes()),
                        headers = headers.Select(header => Hex.Encode(header.ToBytes())),
                        seed = Hex.Encode(Home.Key(1)),
                        miner = $"{TestChain.Id(9)}",
                        time = Founded + (seconds * 1_000),
                        payments,
                    }
                )
            );
            var answer = JsonElement.Parse((await client.WaitAsync()).Exits(0).Output);
            Assert.Equal(
                ($"{genesis.Hash}", $"{TestChain.Id(1)}"),
                ($"{answer.GetProperty("genesis")}", $"{answer.GetProperty("address")}")
            );

            var signed = answer.GetProperty("payments").EnumerateArray().Select(hex => Payment.Parse(Convert.FromHexString($"{hex}")));
            Assert.Equal(Enumerable.Repeat(Admission.New, count), node.Submit([.. signed]));
            var block = Block.Parse(Convert.FromHexString($"{answer.GetProperty("block")}"));
            Assert.Null(node.Add(block).Violation);
            Assert.Equal(($"{answer.GetProperty("hash")}", 0), node.Use(state => ($"{state.Reader.TipHash}", state.Pool.Count)));
            headers.Add(block.Header);
        }

        Assert.Equal(5, headers.DistinctBy(header => header.Target).Count());
        Assert.Equal(
            [1_000 - (11 * 23), 11 * 20, (5 * 100) + (11 * 3)],
            ((int[])[1, 2, 9]).Select(account => (int)node.Use(state => state.Reader.Account(TestChain.Id(account)).Balance))
        );
    }
}
