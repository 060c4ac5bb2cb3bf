using Satchel.Keys;

namespace Satchel.Groat.Node.Tests;

public sealed class MiningLoopTests : IDisposable
{
    private readonly MemoryStore _store = new();
    private readonly ShiftedClock _clock = new();

    public void Dispose() => _store.Dispose();

    [Fact]
    public async Task ItConfirmsPaymentsAndPaysWhoeverItLastStartedFor()
    {
        var node = Node();
        using var loop = new MiningLoop(node);
        loop.Start(TestChain.Id(8), 2);
        await HeightAsync(node, 2);
        loop.Start(TestChain.Id(9), 1);
        var payment = Pay(node);
        Assert.True(node.Submit([payment])[0].IsNew);
        await UntilAsync("it is confirmed", () => Task.FromResult(node.Use(state => state.Reader.PositionOf(payment.Id) is not null)));
        Assert.Equal(TestChain.Id(9), loop.Miner);
        Assert.True(loop.HashRate > 0);

        loop.Stop();
        Assert.Equal((null, 0), (loop.Miner, loop.HashRate));
        var headers = Headers(node);
        Assert.True(loop.Hashes >= headers.Count);
        Assert.Equal(TestChain.Id(8), headers[0].Miner);
        Assert.Equal(
            (100 * headers.Count(header => header.Miner == TestChain.Id(9))) + 3,
            (long)node.Use(state => state.Reader.Account(TestChain.Id(9)).Balance)
        );
        Assert.Null(ChainCheck.Run(_store, null, Ct).Fault);
    }

    [Fact]
    public async Task ItHashesNothingUntilItIsReady()
    {
        var (node, asked) = (Node(), 0);
        using var loop = new MiningLoop(node);
        var hashesWhenReady = -1L;
        loop.Start(TestChain.Id(9), 1, () => ++asked == 3 && (hashesWhenReady = loop.Hashes) >= 0);
        await HeightAsync(node, 2);
        loop.Stop();

        Assert.Equal((3, 0), (asked, hashesWhenReady));
    }

    [Fact]
    public async Task AnEasyFixedTargetGivesNoMoreThanABlockInABlockTime()
    {
        var node = Node(blockTime: 60);
        using var loop = new MiningLoop(node);
        loop.Start(TestChain.Id(9), 2);
        await HeightAsync(node, 5);
        loop.Stop();

        // Two clocks that count whole milliseconds may differ by one.
        var headers = Headers(node);
        Assert.All(headers.Zip(headers.Skip(1)), pair => Assert.True(pair.Second.Time - pair.First.Time >= 59));
        Assert.Equal(headers.Count + 1, _store.Scan([Schema.Headers], []).Count());
    }

    [Fact]
    public async Task ItWaitsForAClockThatIsBehindAndBuildsOnABlockFromElsewhere()
    {
        // While the clock is behind the genesis block, no block is valid.
        var node = Node(fixedTarget: false);
        using var loop = new MiningLoop(node);
        _clock.Shift = -TimeSpan.FromDays(2);
        loop.Start(TestChain.Id(9), 1);
        await UntilAsync("the miner has looked at the chain", () => Task.FromResult(_clock.Readings > 2));
        Assert.Equal(0, loop.Hashes);

        var theirs = node.Use(state =>
        {
            _clock.Shift = TimeSpan.Zero;
            var block = new Block(Miner.Solve(state.Template(TestChain.Id(8)).Header, Ct), []);
            Assert.Equal(Fate.Best, node.Add(block).Fate);
            return block;
        });
        await HeightAsync(node, 2);
        loop.Stop();
        Assert.Equal((theirs.Hash, TestChain.Id(9)), (Headers(node)[1].Parent, Headers(node)[1].Miner));
    }

    [Fact]
    public async Task AfterARejectedBlockItGoesOnWithoutThePaymentThatSpoiledIt()
    {
        var node = Node();
        var forged = Pay(node).Bytes.ToArray();
        forged[^10] ^= 1;
        Assert.True(node.Use(state => state.Pool.Admit(Payment.Parse(forged))).IsNew);
        var rejection = new TaskCompletionSource<Violation>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var loop = new MiningLoop(node);
        loop.Rejected += violation => rejection.TrySetResult(violation);
        loop.Start(TestChain.Id(9), 1);
        await HeightAsync(node, 1);
        Assert.Equal(Rule.BadSignature, (await rejection.Task).Code);
        Assert.Equal(0u, Headers(node)[0].Count);
    }

    [Fact]
    public async Task AFullDiskSwitchesItOffAndIsReported()
    {
        using var loop = new MiningLoop(Node());
        _store.WritesLeft = 0;
        loop.Start(TestChain.Id(9), 1);
        Assert.Equal("storage", Assert.IsType<SatchelException>(await loop.Failure.WaitAsync(TimeSpan.FromMinutes(1), Ct)).Code);
        Assert.Null(loop.Miner);
    }

    [Fact]
    public async Task AHandlerOfItsOwnBlockCanStopIt()
    {
        var node = Node();
        using var loop = new MiningLoop(node);
        node.TipChanged += _ => loop.Stop();
        loop.Start(TestChain.Id(9), 2);
        await UntilAsync("it stops", () => Task.FromResult(loop.Miner is null));
        loop.Stop();
        Assert.Single(Headers(node));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(1_025)]
    public void AnAbsurdNumberOfThreadsIsRefused(int threads)
    {
        using var loop = new MiningLoop(Node());
        Refused("bad-threads", () => loop.Start(TestChain.Id(9), threads));
        Assert.Null(loop.Miner);
    }

    private static Payment Pay(FullNode node) =>
        Payment.Sign(PaymentTerms.Create(Ed25519.PublicKey(Home.Key(1)), TestChain.Id(2), 10, 3, 0), node.Genesis.Hash, Home.Key(1));

    private static Task HeightAsync(FullNode node, int height) =>
        UntilAsync($"the height is {height}", () => Task.FromResult(node.Use(state => state.Reader.Tip.Header.Height) >= height));

    /// <summary>From height 1 to the tip.</summary>
    private static List<BlockHeader> Headers(FullNode node) =>
        node.Use(state =>
            Enumerable
                .Range(1, (int)state.Reader.Tip.Header.Height)
                .Select(height => state.Reader.RequireHeader(state.Reader.HashAt(height)!.Value).Header)
                .ToList()
        );

    /// <summary>A network founded a day ago, on which account 1 has 1,000 units.</summary>
    private FullNode Node(bool fixedTarget = true, uint blockTime = 10)
    {
        _store.Write(
            BlockRows.Found(
                new Genesis(
                    new GenesisSettings("test", DateTimeOffset.UtcNow.AddDays(-1).ToUnixTimeMilliseconds(), 1)
                    {
                        FixedTarget = fixedTarget,
                        BlockTime = blockTime,
                        Reward = 100,
                        Grants = [new Grant(TestChain.Id(1), 1_000)],
                    }
                )
            )
        );
        return new FullNode(_store, _clock);
    }

    private sealed class ShiftedClock : TimeProvider
    {
        private int _readings;

        public TimeSpan Shift { get; set; }

        public int Readings => Volatile.Read(ref _readings);

        public override DateTimeOffset GetUtcNow()
        {
            Interlocked.Increment(ref _readings);
            return base.GetUtcNow() + Shift;
        }
    }
}
