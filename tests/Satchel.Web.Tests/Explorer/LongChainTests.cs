using System.Diagnostics;
using Satchel.Groat;
using Satchel.Groat.Node;
using static Satchel.Web.Tests.ExplorerVisit;

namespace Satchel.Web.Tests;

public sealed class LongChainTests
{
    private const int Blocks = 20;
    private const int PerBlock = 5_000;

    /// <summary>The payment of each block that is opened, and so the only one that is signed.</summary>
    private const int Opened = 4_995;

    [Fact]
    public async Task NoViewGrowsWithAHundredThousandPayments()
    {
        await using var visitor = new Visitor();
        var built = Stopwatch.StartNew();
        var tip = Build(StoreLease.ChainFolder(visitor.Embedded().DataFolder));
        TestContext.Current.TestOutputHelper!.WriteLine($"Building: {built.ElapsedMilliseconds} ms");
        await visitor.OpenAsync("Explain");

        await ViewAsync("Overview", () => visitor.GoAsync("Groat"), "newest payments", 8);
        await ViewAsync("Block", () => visitor.SearchAsync(Blocks), "block's payments", 20);
        await visitor.Button("Last").ClickAsync();
        await Expect(visitor.Main).ToContainTextAsync("4,981 to 5,000 of 5,000");
        await ViewAsync("Payment", () => visitor.SearchAsync(tip.Payments[Opened].Id), "Steps of the proof", 13);
        await Expect(visitor.Card("Merkle proof")).ToContainTextAsync("The computed root matches");
        await Expect(visitor.Main.Locator(".node.sibling", new() { HasText = "4,096 payments" })).ToHaveCountAsync(1);
        await visitor.InspectAsync("groat-proof-5000");
        await ViewAsync("Account", () => visitor.SearchAsync(Id(1)), "account's payments", 20);
        await Expect(visitor.Figure("Nonce")).ToHaveTextAsync("100000");
        await visitor.Button("Older").ClickAsync();
        await Expect(visitor.Rows("account's payments").First).ToContainTextAsync("−0.09998");
        await visitor.Link("Overview").ClickAsync();
        await ViewAsync("Miner's account", () => visitor.SearchAsync(Id(9)), "account's payments", 20);
        await Expect(visitor.Rows("account's payments").First).ToContainTextAsync("+55");

        // The times are for the log only. The benchmark 'explorer' holds the target.
        async Task ViewAsync(string name, Func<Task> open, string list, int rows)
        {
            var clock = Stopwatch.StartNew();
            await open();
            await visitor.Page.WaitForFunctionAsync("list => document.querySelector(`[aria-label*=\"${list}\"] tbody tr`) !== null", list);
            TestContext.Current.TestOutputHelper!.WriteLine($"{name}: {clock.ElapsedMilliseconds} ms");
            await Expect(visitor.Rows(list)).ToHaveCountAsync(rows);
            Assert.InRange(await visitor.Main.Locator("*").CountAsync(), 1, 3_000);
        }
    }

    // The rows are written past the ledger: signing and verifying them all would take most of the test's time.
    private static Block Build(string folder)
    {
        var settings = EmbeddedGroat.NewGenesis(TimeProvider.System).Settings;
        var genesis = new Genesis(settings with { Grants = [new Grant(Id(1), EmbeddedGroat.FaucetFunds)] });
        RocksStore.Create(folder, BlockRows.Found(genesis));
        using var store = RocksStore.Open(folder);
        var (ledger, block, key, payee) = (new Ledger(store), genesis.Block, PublicKey(1), Id(2));
        foreach (var nonces in Enumerable.Range(0, Blocks * PerBlock).Chunk(PerBlock))
        {
            var payments = Array.ConvertAll(nonces, nonce =>
                nonce % PerBlock == Opened
                    ? Pay(genesis, 1, 2, (ulong)nonce + 1, nonce)
                    : Payment.Parse(
                        (byte[])
                            [
                                .. PaymentTerms.Create(key, payee, (ulong)nonce + 1, 1_000, (ulong)nonce).Bytes,
                                .. new byte[Payment.SignatureSize],
                            ]
                    )
            );
            block = new Block(Miner.Solve(ledger.Draft(payments, Id(9), settings.Time), Ct), payments);
            var accounts = new AccountChanges(ledger.Reader.Account);
            Assert.Null(StateRules.Apply(genesis, block, accounts));
            store.Write(BlockRows.Keep(ledger.Reader.Tip.Child(block.Header), block).Concat(BlockRows.Connect(genesis, block, accounts)));
        }

        return block;
    }
}
