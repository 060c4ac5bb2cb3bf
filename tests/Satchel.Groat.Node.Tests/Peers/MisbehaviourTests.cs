using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

public sealed class MisbehaviourTests
{
    private readonly RelayRig _rig = new RelayRig().Greet(1).Greet(2);

    [Fact]
    public void ABadHeaderCostsItsSenderTheConnectionBeforeAnyBodyIsFetched()
    {
        var good = _rig.Blocks(2);
        _rig.Offer(1, [.. good, _rig.Chain.Mine(good[1].Hash, change: header => header with { Height = 9 })]);

        _rig.AssertDropped(1, Rule.BadHeight);
        Assert.Empty(_rig.Asked(1, PeerProtocol.GetBlocks));
        Assert.Equal(0, _rig.Relay.BestKnownHeight);
    }

    [Fact]
    public void HeadersMustBeAskedForAndJoinTheChain()
    {
        var blocks = _rig.Blocks(3);
        _rig.Relay.Received(1, Messages.Headers.ToFrame(blocks[0].Header));
        _rig.Offer(2, blocks[1..]);

        _rig.AssertDropped(1, "not asked for");
        _rig.AssertDropped(2, "join no known block");
    }

    [Fact]
    public void AWrongBodyCondemnsItsSenderAndTheBlockComesFromAnother()
    {
        var block = _rig.Chain.Extend(_rig.Chain.Pay(1, 2, 5, 0));
        _rig.Offer(1, block);
        _rig.Offer(2, block);
        _rig.Deliver(1, new Block(block.Header, [_rig.Chain.Pay(1, 3, 5, 0)]));
        _rig.Pass(100);

        _rig.AssertDropped(1, Rule.MerkleMismatch);
        Assert.Equal([block.Hash], _rig.Asked(2, PeerProtocol.GetBlocks));
        _rig.Deliver(2, block);
        Assert.Equal(1, _rig.Height);
    }

    [Fact]
    public void AnInvalidBlockCondemnsEveryPeerThatFollowsIt()
    {
        var block = _rig.Chain.Mine(_rig.Chain.Tip, [_rig.Chain.Pay(1, 2, 5_000, 0)]);
        _rig.Deliver(1, block);
        _rig.Offer(2, _rig.Chain.Mine(block.Hash));

        _rig.AssertDropped(1, Rule.InsufficientFunds);
        _rig.AssertDropped(2, Rule.InvalidBranch);
    }

    [Fact]
    public void ATrickleIsOvertakenAndThenDropped()
    {
        var blocks = _rig.Blocks(200);
        _rig.Offer(1, blocks);
        _rig.Offer(2, blocks);
        Assert.Equal(blocks[..128].Select(block => block.Hash), _rig.Asked(1, PeerProtocol.GetBlocks));
        _rig.Pass(4_000);
        _rig.Deliver(1, blocks[0]);
        Assert.Empty(_rig.Asked(2, PeerProtocol.GetBlocks));

        _rig.Pass(1_200);
        Assert.Equal(blocks[1].Hash, _rig.Asked(2, PeerProtocol.GetBlocks)[0]);
        _rig.Deliver(2, blocks[1..]);
        _rig.Pass(30_000);
        Assert.Equal(200, _rig.Height);
        _rig.AssertDropped(1, "stalled");
        Assert.DoesNotContain(2, _rig.Dropped);
    }

    [Fact]
    public void HeadersOrPaymentsThatNeverComeAreAStall()
    {
        _rig.Relay.Received(1, Messages.Tip.ToFrame(_rig.Blocks(2)[1].Header));
        _rig.Relay.Received(2, Messages.Inventory.ToFrame(_rig.Chain.Tip));
        _rig.Pass(30_100);

        _rig.AssertDropped(1, "stalled");
        _rig.AssertDropped(2, "stalled");
    }

    [Fact]
    public void OnlyFourFullBlocksAreInFlight()
    {
        List<Block> blocks = [_rig.Chain.Genesis.Block];
        while (blocks.Count < 10)
        {
            blocks.Add(_rig.Chain.Mine(blocks[^1].Hash, change: header => header with { Count = Block.MaxPayments }));
        }

        _rig.Offer(1, [.. blocks.Skip(1)]);
        Assert.Equal(4, _rig.Asked(1, PeerProtocol.GetBlocks).Count);
    }

    [Theory]
    [InlineData(64, 65)]
    [InlineData(65, 1)]
    public void OrphansWaitForTheirParentAndTheOldestMakesRoom(int orphans, int height)
    {
        var blocks = _rig.Blocks(orphans + 1);
        _rig.Deliver(1, blocks[1..]);
        Assert.Single(_rig.Take(1, PeerProtocol.GetHeaders));

        _rig.Deliver(2, blocks[0]);
        Assert.Equal(height, _rig.Height);
        Assert.Empty(_rig.Dropped);
    }

    [Fact]
    public void AnOrphanNeedsWorkAndItsOwnBody()
    {
        var orphan = _rig.Blocks(2)[1];
        _rig.Deliver(1, new Block(orphan.Header with { Target = new Hash(UInt128.MaxValue, 0) }, []));
        _rig.Deliver(2, new Block(orphan.Header, [_rig.Chain.Pay(1, 2, 5, 0)]));

        _rig.AssertDropped(1, Rule.BadProofOfWork);
        _rig.AssertDropped(2, Rule.CountMismatch);
    }

    [Fact]
    public void RequestsMustMakeSenseAndFitTheWindow()
    {
        var block = _rig.Chain.Extend([.. Enumerable.Range(0, 520).Select(nonce => _rig.Chain.Pay(1, 2, 0, (ulong)nonce))]);
        _rig.Node.Add(block);
        _rig.Relay.Received(1, Messages.GetBlocks.ToFrame(default(Hash)));
        _rig.Relay.Received(2, Messages.GetHeaders.ToFrame(default(Hash)));
        _rig.Greet(3).Relay.Received(3, Messages.GetBlocks.ToFrame([.. Enumerable.Repeat(block.Hash, 128)]));

        _rig.AssertDropped(1, "never announced");
        _rig.AssertDropped(2, "locator");
        _rig.AssertDropped(3, "at once");
    }

    [Fact]
    public void AForgedOrUnaskedPaymentIsABreach()
    {
        var payment = _rig.Chain.Pay(1, 2, 5, 0);
        _rig.Offer(1, Payment.Parse((byte[])[.. payment.Terms.Bytes, .. new byte[Payment.SignatureSize]]));
        _rig.Relay.Received(2, Messages.Payments.ToFrame(payment));

        _rig.AssertDropped(1, Rule.BadSignature);
        _rig.AssertDropped(2, "not asked for");
        Assert.Equal(0, _rig.Node.Use(state => state.Pool.Count));
    }

    [Fact]
    public void APoolsRefusalOrABlockAheadOfTheClockIsNoBreach()
    {
        var rig = new RelayRig(new PoolLimits { Payments = 1 }).Greet(1);
        rig.Offer(1, rig.Chain.Pay(1, 2, 5, 0));
        rig.Offer(1, rig.Chain.Pay(1, 3, 5, 0));
        rig.Offer(1, rig.Chain.Pay(1, 2, 5, 1));
        rig.Offer(1, rig.Chain.Pay(7, 2, 5, 0));
        rig.Deliver(1, rig.Chain.Mine(rig.Chain.Tip, change: header => header with { Time = TestChain.Now + 600_000 }));

        Assert.Equal((1, 0), (rig.Node.Use(state => state.Pool.Count), rig.Height));
        Assert.Empty(rig.Dropped);
    }

    [Fact]
    public void APeerCannotHoldAPaymentBackByAnnouncingItAgain()
    {
        var inventory = Messages.Inventory.ToFrame(_rig.Chain.Pay(1, 2, 5, 0).Id);
        _rig.Relay.Received(1, inventory);
        _rig.Relay.Received(2, inventory);
        for (var second = 0; second < 6; second++)
        {
            Assert.Empty(_rig.Take(2, PeerProtocol.GetPayments));
            _rig.Relay.Received(1, inventory);
            _rig.Relay.Received(1, Messages.Payments.ToFrame());
            _rig.Pass(1_000);
        }

        Assert.Single(_rig.Take(2, PeerProtocol.GetPayments));
    }

    [Fact]
    public void AFloodOfAnnouncementsIsCutOff()
    {
        for (var batch = 0u; batch < 70; batch++)
        {
            _rig.Relay.Received(1, Messages.Inventory.ToFrame([.. Enumerable.Range(0, 4_096).Select(id => new Hash(batch, (uint)id))]));
        }

        var asked = 0;
        while (_rig.Take(1, PeerProtocol.GetPayments) is [_, ..] requests)
        {
            Assert.InRange(requests.Count, 1, 2);
            asked += requests.Sum(request => request.Payload.Length / Hash.Size);
            requests.ForEach(_ => _rig.Relay.Received(1, new Frame(PeerProtocol.Payments, [])));
        }

        Assert.Equal(262_144 + (2 * 4_096), asked);
    }
}
