using System.Reflection;

namespace Satchel.Groat.Node.Tests;

public sealed class RuleTests
{
    private const long BlockTime = TestChain.Start + 30_000;

    // Each makes block 3, on a chain where account 1 has made one payment and holds 900 units. Nothing else is wrong with it.
    private static readonly Dictionary<string, Func<TestChain, Block>> Breaks = new()
    {
        ["unknown-parent"] = chain => Header(chain, header => header with { Parent = Hash.Of([1]) }),
        ["invalid-branch"] = chain =>
        {
            var bad = chain.Mine(chain.Tip, [chain.Pay(1, 2, 5_000, 1)]);
            chain.Add(bad);
            return chain.Mine(bad.Hash);
        },
        ["bad-version"] = chain => Header(chain, header => header with { Version = 2 }),
        ["bad-height"] = chain => Header(chain, header => header with { Height = 4 }),
        ["too-many-payments"] = chain => chain.Mine(chain.Tip, Many(chain, 16_385)),
        ["bad-target"] = chain => Header(chain, header => header with { Target = Hash.FromNumber(header.Target.Number - 1) }),
        ["bad-proof-of-work"] = chain =>
        {
            var good = chain.Mine(chain.Tip).Header;
            var tries = Enumerable.Range(0, 100).Select(nonce => new Block(good with { Nonce = (ulong)nonce }, []));
            return tries.First(block => block.Hash.Number > good.Target.Number);
        },
        ["time-too-old"] = chain => Header(chain, header => header with { Time = TestChain.Start + 10_000 }),
        ["time-too-new"] = chain => Header(chain, header => header with { Time = TestChain.Now + 120_001 }),
        ["count-mismatch"] = chain => chain.Mine(chain.Tip, [chain.Pay(1, 2, 5, 1)], header => header with { Count = 2 }),
        ["merkle-mismatch"] = chain => new Block(chain.Mine(chain.Tip, [chain.Pay(1, 2, 5, 1)]).Header, [chain.Pay(1, 2, 6, 1)]),
        ["unknown-kind"] = chain =>
            chain.Mine(
                chain.Tip,
                [Payment.Sign(new PaymentTerms((byte[])[3, .. chain.Pay(1, 2, 5, 1).Terms.Bytes[1..]]), chain.Genesis.Hash, Home.Key(1))]
            ),
        ["amount-overflow"] = chain => chain.Mine(chain.Tip, [chain.Pay(1, 2, ulong.MaxValue, 1, fee: 2)]),
        ["bad-signature"] = chain => chain.Mine(chain.Tip, [Payment.Sign(chain.Pay(1, 2, 5, 1).Terms, chain.Genesis.Hash, Home.Key(2))]),
        ["too-many-scryp"] = chain => chain.Mine(chain.Tip, Scryps(1_025)),
        ["scryp-off"] = chain => Scryp(chain, 5, BlockTime),
        ["scryp-time-far"] = chain => Scryp(chain, 5, BlockTime - 600_001),
        ["scryp-time-used"] = chain => chain.Mine(chain.Tip, [TestChain.Scryp(1, 2, 5, BlockTime), TestChain.Scryp(1, 3, 6, BlockTime)]),
        ["nonce-used"] = chain => chain.Mine(chain.Tip, [chain.Pay(1, 2, 5, 1), chain.Pay(1, 2, 5, 1)]),
        ["nonce-gap"] = chain => chain.Mine(chain.Tip, [chain.Pay(1, 2, 5, 2)]),
        ["insufficient-funds"] = chain => chain.Mine(chain.Tip, [chain.Pay(1, 2, 900, 1, fee: 1)]),
    };

    public static TheoryData<string> Codes =>
        [.. typeof(Rule).GetFields(BindingFlags.Public | BindingFlags.Static).Select(rule => (string)rule.GetRawConstantValue()!)];

    [Theory]
    [MemberData(nameof(Codes))]
    public void EveryRuleRejectsABlockThatBreaksOnlyItAndIsInTheProtocolDocument(string code)
    {
        var chain = TwoBlocks(scryp: code != "scryp-off");
        var before = chain.State();
        Assert.Equal(code, chain.Add(Breaks[code](chain)));
        Assert.Equal(before, chain.State());
        Assert.Contains($"| `{code}` |", File.ReadAllText(Path.Combine(RepositoryRoot, "docs", "groat-protocol.md")));
    }

    [Fact]
    public void BlocksRightAtEachLimitAreAccepted() =>
        Assert.All<Func<TestChain, Block>>(
            [
                chain => Header(chain, header => header with { Time = TestChain.Start + 10_001 }),
                chain => Header(chain, header => header with { Time = TestChain.Now + 120_000 }),
                chain => chain.Mine(chain.Tip, [chain.Pay(1, 2, 899, 1, fee: 1)]),
                chain => chain.Mine(chain.Tip, [chain.Pay(1, 3, 10, 1), chain.Pay(3, 1, 9, 0)]),
                chain => Scryp(chain, 900, BlockTime - 600_000),
                chain => Scryp(chain, 900, BlockTime + 600_000),
                chain => chain.Mine(chain.Tip, [.. Scryps(1_024), chain.Pay(1, 2, 5, 1)]),
            ],
            make =>
            {
                var chain = TwoBlocks();
                Assert.Equal("best", chain.Add(make(chain)));
            }
        );

    [Theory]
    [InlineData(5, BlockTime + 600_001, "scryp-time-far")]
    [InlineData(5, long.MaxValue, "scryp-time-far")]
    [InlineData(5, long.MinValue + BlockTime, "scryp-time-far")]
    [InlineData(901, BlockTime, "insufficient-funds")]
    public void AScrypPaymentJustPastALimitIsRejected(uint amount, long time, string code)
    {
        var chain = TwoBlocks();
        Assert.Equal(code, chain.Add(Scryp(chain, amount, time)));
    }

    [Fact]
    public void AFullBlockIsStoredAndItsHistoryIsPaged()
    {
        using var folder = new TempFolder();
        RocksStore.Create(folder["chain"], []);
        using var store = RocksStore.Open(folder["chain"]);
        var chain = new TestChain(store);
        chain.Extend(chain.Pay(1, 2, 99, 0));
        var block = chain.Extend(Many(chain, 16_384));
        Assert.True(chain.Ledger.Reader.FindProof(block.Payments[12_345].Id) is { IsValid: true, Index: 12_345, Siblings.Count: 14 });

        var seen = new List<Movement>();
        while (chain.Ledger.Reader.HistoryPage(TestChain.Id(3), 5_000, seen.LastOrDefault()?.Inclusion!.Position) is [_, ..] page)
        {
            seen.AddRange(page);
        }

        Assert.Equal(block.Payments.Reverse().Select(payment => payment.Id), seen.Select(movement => movement.Id));
    }

    [Fact]
    public void TheMedianIsOfTheLastElevenBlocks()
    {
        var chain = new TestChain();
        var times = Enumerable.Range(0, 15).Select(_ => chain.Extend().Header.Time).ToList();
        Assert.Equal("time-too-old", chain.Add(Header(chain, header => header with { Time = times[^6] })));
        Assert.Equal("best", chain.Add(Header(chain, header => header with { Time = times[^6] + 1 })));
    }

    [Fact]
    public void AMinerCannotSpendABlocksEarningsInThatBlock()
    {
        var chain = new TestChain();
        Assert.Equal("insufficient-funds", chain.Add(chain.Mine(chain.Tip, [chain.Pay(1, 2, 1, 0, fee: 50), chain.Pay(9, 2, 1, 0)])));
    }

    [Fact]
    public void PayingOneselfCostsTheFeeAndMakesNothing()
    {
        var chain = new TestChain();
        chain.Extend(chain.Pay(1, 1, 500, 0, fee: 7));
        Assert.Equal(new AccountState(993, 1), chain.Ledger.Reader.Account(TestChain.Id(1)));
        chain.AssertAsIfNeverForked();
    }

    [Fact]
    public void AWrongBodyOrAnEarlyArrivalIsNotHeldAgainstAHeader()
    {
        var chain = TwoBlocks();
        var payments = Many(chain, 3);
        var block = chain.Mine(chain.Tip, payments);
        var padded = new Block(block.Header, [.. payments, payments[2]]);
        Assert.Equal(block.Header.MerkleRoot, padded.ComputedRoot);
        Assert.Equal(
            ["count-mismatch", "merkle-mismatch", "time-too-new", "best", "known"],
            [
                chain.Add(padded),
                chain.Add(new Block(block.Header, [.. payments.Reverse()])),
                chain.Add(block, TestChain.Start - 120_000),
                chain.Add(block),
                chain.Add(block),
            ]
        );
    }

    private static TestChain TwoBlocks(bool scryp = true)
    {
        var chain = new TestChain(scryp: scryp);
        chain.Extend(chain.Pay(1, 2, 99, 0));
        chain.Extend();
        return chain;
    }

    private static Block Header(TestChain chain, Func<BlockHeader, BlockHeader> change) => chain.Mine(chain.Tip, null, change);

    private static Block Scryp(TestChain chain, uint amount, long time) => chain.Mine(chain.Tip, [TestChain.Scryp(1, 2, amount, time)]);

    private static Payment[] Scryps(int count) =>
        [.. Enumerable.Range(0, count).Select(step => TestChain.Scryp(1, 2, 0, BlockTime + step))];

    private static Payment[] Many(TestChain chain, int count) =>
        [.. ParallelEnumerable.Range(1, count).AsOrdered().Select(nonce => chain.Pay(1, 3, 0, (ulong)nonce, fee: 0))];
}
