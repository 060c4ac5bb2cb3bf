using CsCheck;

namespace Satchel.Groat.Node.Tests;

public sealed class ForkTests
{
    // A step is: block, parent, what is special about it, its fate or the rule that it breaks, and the tip afterwards.
    // "pays" spends 600 of account 1's 1,000 units; "overdraws" does it a second time; "quick" comes 1 ms after its parent.
    [Theory]
    [InlineData("a g - best a", "b g - side a", "a g - known a", "b g - known a")]
    [InlineData("a g pays best a", "b g pays side a", "c b - best c", "d a - side c", "e d - best e")]
    [InlineData("a g pays best a", "b a - best b", "c b - best c", "d a - side c", "e d - side c", "f e - best f")]
    [InlineData("a g - best a", "b g pays side a", "c b overdraws insufficient-funds a", "d c - invalid-branch a", "e b - best e")]
    [InlineData(
        "a g pays best a",
        "b a - best b",
        "c b - best c",
        "d a overdraws side c",
        "e d - side c",
        "x d - side c",
        "f e - insufficient-funds c",
        "e d - invalid-branch c",
        "y x - invalid-branch c",
        "h c - best h"
    )]
    [InlineData("a g pays best a", "b g - side a", "c b overdraws nonce-gap a")]
    [InlineData("a g - best a", "b a - best b", "c b - best c", "d c - best d", "x g quick side d", "y x quick side d", "z y - best z")]
    public void ForksEndAtTheExpectedTip(params string[] steps)
    {
        var chain = new TestChain(fixedTarget: false);
        var blocks = new Dictionary<string, Block> { ["g"] = chain.Genesis.Block };
        foreach (var step in steps.Select(step => step.Split(' ')))
        {
            var (name, parent) = (step[0], blocks[step[1]]);
            var payee = 10 + blocks.Count;
            blocks.TryAdd(
                name,
                chain.Mine(
                    parent.Hash,
                    step[2] switch
                    {
                        "pays" => [chain.Pay(1, payee, 600, 0)],
                        "overdraws" => [chain.Pay(1, payee, 600, 1)],
                        _ => [],
                    },
                    header => step[2] == "quick" ? header with { Time = parent.Header.Time + 1 } : header
                )
            );
            Assert.Equal((name, step[3], blocks[step[4]].Hash), (name, chain.Add(blocks[name]), chain.Tip));
            chain.AssertAsIfNeverForked();
        }
    }

    [Fact]
    public void RandomTreesOfBlocksLeaveTheStateOfTheirLongestBranch() =>
        Gen.Int[0, 9999]
            .Array[25]
            .ForAll(
                choices =>
                {
                    var chain = new TestChain();
                    var nodes = new List<(Block Block, ulong Nonce)> { (chain.Genesis.Block, 0) };
                    foreach (var choice in choices)
                    {
                        var (parent, nonce) = nodes[^(1 + (choice % Math.Min(nodes.Count, 6)))];
                        var payments = Enumerable
                            .Range(0, choice % 3)
                            .Select(index => chain.Pay(1, 1 + (choice % 11), (ulong)choice % 7, nonce++))
                            .ToArray();
                        nodes.Add((chain.Mine(parent.Hash, payments), nonce));
                        Assert.Null(chain.Ledger.Add(nodes[^1].Block, TestChain.Now).Violation);
                        Assert.Equal(nodes.MaxBy(node => node.Block.Header.Height).Block.Hash, chain.Tip);
                    }

                    chain.AssertAsIfNeverForked();
                },
                count: 20
            );

    [Fact]
    public void UndoRestoresEveryRowOfRocksDbExactly()
    {
        using var folder = new TempFolder();
        RocksStore.Create(folder["chain"], []);
        using var store = RocksStore.Open(folder["chain"]);
        var chain = new TestChain(store);
        var states = new Stack<List<string>>();
        for (var account = 1; account <= 9; account++)
        {
            states.Push(chain.State());
            chain.Extend(chain.Pay(account, account + 1, 1_000 - (10 * (ulong)account), 0), chain.Pay(account, account, 1, 1));
        }

        foreach (var before in states)
        {
            store.Write(BlockRows.Disconnect(chain.Genesis, chain.Ledger.Reader.Block(chain.Tip), chain.Ledger.Reader.Undo(chain.Tip)));
            Assert.Equal(before, chain.State());
        }
    }

    [Fact]
    public void ADeepReorganisationReportsWhatLeftAndWhatJoined()
    {
        var chain = new TestChain();
        var (old, rival) = Race(chain, 150);
        var verdict = chain.Ledger.Add(rival[^1], TestChain.Now);
        Assert.Equal(old.Select(block => block.Hash).Reverse(), verdict.Disconnected);
        Assert.Equal(rival.Select(block => block.Hash), verdict.Connected);
        Assert.Null(chain.Ledger.Reader.FindPayment(old[0].Payments[0].Id));
        chain.AssertAsIfNeverForked();
    }

    [Fact]
    public void ACrashAtAnyWriteOfAReorganisationLeavesAValidChainThatThenCatchesUp()
    {
        // Noting the goal, three blocks down, four up, and clearing the goal.
        for (var writes = 0; writes < 9; writes++)
        {
            using var store = new MemoryStore();
            var chain = new TestChain(store);
            var (old, rival) = Race(chain, 3);
            store.WritesLeft = writes;
            Refused("storage", () => chain.Add(rival[^1]));
            Assert.Null(chain.Check().Fault);

            store.WritesLeft = int.MaxValue;
            Assert.Equal(writes == 0 ? old[^1].Hash : rival[^1].Hash, new Ledger(store).Reader.TipHash);
            chain.AssertAsIfNeverForked();
        }
    }

    /// <summary>Two branches from genesis. The ledger has all but the rival's last block, which would win.</summary>
    private static (List<Block> Old, List<Block> Rival) Race(TestChain chain, int depth)
    {
        var old = Enumerable.Range(0, depth).Select(nonce => chain.Extend(chain.Pay(1, 2, 1, (ulong)nonce))).ToList();
        var rival = new List<Block>();
        for (var nonce = 0; nonce <= depth; nonce++)
        {
            rival.Add(chain.Mine(rival.LastOrDefault()?.Hash ?? chain.Genesis.Hash, [chain.Pay(1, 3, 2, (ulong)nonce)]));
        }

        Assert.All(rival[..^1], block => Assert.Equal("side", chain.Add(block)));
        return (old, rival);
    }
}
