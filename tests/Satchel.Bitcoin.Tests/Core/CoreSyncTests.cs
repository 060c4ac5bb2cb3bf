using System.Security.Cryptography;
using NBitcoin;

namespace Satchel.Bitcoin.Tests;

public sealed class CoreSyncTests
{
    private const long One = 100_000_000;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task FollowsCoinsThroughTheMempoolIntoBlocks(bool hasIndexes)
    {
        using var rig = await CoreRig.StartAsync(hasIndexes ? [] : ["-txindex=0", "-noblockfilterindex", "-peerblockfilters=0"]);
        var (first, second) = (await rig.PayAsync(0, One + 1), await rig.PayAsync(3, 2 * One));
        var calls = await rig.CallsAsync(async () => Assert.Equal((3 * One) + 1, (await rig.SyncAsync()).Confirmed));
        Assert.Equal(hasIndexes ? 2 : 102, calls.Count(method => method == "getblock"));

        var parent = await rig.SendAsync(rig.Spend(second, 2 * One, (3, 0), fee: 5000, change: 0));
        var child = await rig.SendAsync(rig.Spend(parent.GetHash(), (2 * One) - 5000, (0, 1), fee: 7000));
        var waiting = await rig.SyncAsync();
        Assert.Equal(-2 * One, waiting.Pending);
        Assert.Equal(
            [(first, 101, null), (second, 102, null), (parent.GetHash(), null, 5000), (child.GetHash(), null, 7000)],
            waiting.Activity.Transactions.Select(seen => (seen.Transaction.GetHash(), seen.Height, seen.Fee))
        );

        await rig.Node.MineAsync(1, rig.Address(4).Text);
        var mined = await rig.SyncAsync();
        Assert.Equal((One + 1, (50 * One) + 12_000, 103), (mined.Confirmed, mined.Pending, mined.Activity.Tip));
        Assert.Equal(child.ToHex(), mined.Activity.Transactions[^1].Transaction.ToHex());
    }

    [Fact]
    public async Task ASecondSyncReadsNoBlockAndNoMempoolTransactionAgain()
    {
        using var rig = await CoreRig.StartAsync();
        var (ours, theirs) = (await rig.PayAsync(0, One), await rig.PayAsync(5000, One));
        await rig.SendAsync(rig.Spend(theirs, One, (5000, 0), fee: 5000));
        await rig.SyncAsync();
        Assert.Equal(["getblockchaininfo", "getrawmempool", "getbestblockhash"], await rig.CallsAsync(() => rig.SyncAsync()));

        await rig.SendAsync(rig.Spend(ours, One, (0, 0), fee: 5000));
        Assert.Single(await rig.CallsAsync(() => rig.SyncAsync()), "getrawtransaction");
        var rival = await rig.SendAsync(rig.Spend(ours, One, (0, 0), fee: 50_000, change: 0));
        Assert.Equal([ours, rival.GetHash()], (await rig.SyncAsync()).Activity.Transactions.Select(seen => seen.Transaction.GetHash()));
    }

    [Theory]
    [InlineData("-blockfilterindex=1")]
    [InlineData("-noblockfilterindex")]
    public async Task TheGapLimitHoldsWhenHighAddressesWerePaidFirst(string filters)
    {
        using var rig = await CoreRig.StartAsync(filters, "-peerblockfilters=0");
        var early = await rig.PayAsync(299, One);
        await rig.SendAsync(rig.Spend(early, One, (299, 0), fee: 5000));
        await rig.Node.MineAsync(1, rig.Address(320).Text);
        for (var index = 279; index > 19; index -= 20)
        {
            await rig.Node.MineAsync(1, rig.Address(index).Text);
        }

        Assert.Empty((await rig.SyncAsync()).Activity.Transactions);

        // Address 19 brings 39 within the limit, and so on up to 299. After that come twenty unused ones.
        await rig.Node.MineAsync(1, rig.Address(19).Text);
        var utxos = await rig.SyncAsync();
        Assert.Equal((16, 14, 300), (utxos.Activity.Transactions.Count, utxos.Unspent.Count(), utxos.NextUnused(Branch.Receive).Index));
        Assert.Equal(3, (await rig.CallsAsync(() => rig.SyncAsync())).Count);
    }

    [Fact]
    public async Task AReorgUndoesWhatItsBlocksHeld()
    {
        using var rig = await CoreRig.StartAsync();
        var funding = await rig.PayAsync(0, One);
        var fork = (await rig.Node.MineAsync(1, rig.Address(1).Text))[0].GetString();
        var undone = await rig.SendAsync(rig.Spend(funding, One, (0, 0), fee: 5000));
        await rig.Node.MineAsync(3);
        Assert.Equal(0, (await rig.SyncAsync()).Confirmed);

        await rig.Node.CallAsync("invalidateblock", fork);
        var shorter = await rig.SyncAsync();
        Assert.Equal((101, One, -One), (shorter.Activity.Tip, shorter.Confirmed, shorter.Pending));

        await rig.SendAsync(rig.Spend(funding, One, (0, 0), fee: 50_000, change: 0));
        await rig.Node.MineAsync(6);
        var longer = await rig.SyncAsync();
        Assert.Equal((One - 50_000, 0), (longer.Confirmed, longer.Pending));
        Assert.Null(await rig.Backend.FindAsync(undone.GetHash(), Ct));

        await rig.Node.CallAsync("invalidateblock", (await rig.Node.CallAsync("getblockhash", 102)).GetString());
        await rig.Node.CallAsync("reconsiderblock", fork);
        var back = await rig.SyncAsync();
        Assert.Equal((105, 0, 50 * One), (back.Activity.Tip, back.Confirmed, back.Pending));
    }

    [Fact]
    public async Task APaymentMinedDuringASyncIsNotLostBetweenBlocksAndMempool()
    {
        using var rig = await CoreRig.StartAsync();
        await rig.SendAsync(rig.Spend(await rig.PayAsync(0, One), One, (0, 0), fee: 5000, change: 0));
        rig.Intercept = request =>
        {
            if (request.Method == "getrawmempool")
            {
                rig.Intercept = _ => null;
                rig.Node.MineAsync().Wait(Ct);
            }

            return null;
        };

        Assert.Equal(One - 5000, (await rig.SyncAsync()).Confirmed);
    }

    [Fact]
    public async Task AnInterruptedSyncGoesOnWhereItStopped()
    {
        using var rig = await CoreRig.StartAsync();
        await rig.PayAsync(0, One);
        await rig.Node.MineAsync(450);
        await rig.PayAsync(1, One);
        var batches = 0;
        rig.Intercept = request => CoreRig.MethodsOf(request)[0] == "getblockfilter" && ++batches == 2 ? new Response(404, "") : null;
        await RefusedAsync("bad-reply", () => rig.SyncAsync());
        Assert.Equal(["Scanning block 1 of 552: 552 to go"], rig.Progress);

        var calls = await rig.CallsAsync(async () => Assert.Equal(2 * One, (await rig.SyncAsync()).Confirmed));
        Assert.Equal(52, calls.Count(method => method == "getblockfilter"));
    }

    [Fact]
    public async Task BlocksLongBeforeTheBirthdayAreSkippedUntilAnOlderWalletAsks()
    {
        using var rig = await CoreRig.StartAsync();
        var birthday = DateTimeOffset.UtcNow;
        await rig.Node.CallAsync("setmocktime", birthday.AddDays(-30).ToUnixTimeSeconds());
        await rig.PayAsync(0, One);
        await rig.Node.MineAsync(20);
        await rig.Node.CallAsync("setmocktime", birthday.AddHours(-2).ToUnixTimeSeconds());
        await rig.PayAsync(1, 2 * One);

        var calls = await rig.CallsAsync(async () => Assert.Equal(2 * One, (await rig.SyncAsync(birthday)).Confirmed));
        Assert.InRange(calls.Count(method => method == "getblockfilter"), 1, 12);
        Assert.Equal(3 * One, (await rig.SyncAsync(birthday: null)).Confirmed);
    }

    [Fact]
    public async Task ADamagedCacheIsRebuiltANewerOneRefusedAndAnotherChainsDiscarded()
    {
        using var rig = await CoreRig.StartAsync();
        await rig.PayAsync(0, One);
        await rig.SyncAsync();
        var good = File.ReadAllBytes(rig.CacheFile);
        foreach (var damaged in Seeded.Mutations(good).Take(8).Append([]))
        {
            File.WriteAllBytes(rig.CacheFile, damaged);
            Assert.Equal(One, (await rig.SyncAsync()).Confirmed);
        }

        byte[] newer = [.. good[..12], 2, .. good[13..^32]];
        File.WriteAllBytes(rig.CacheFile, [.. newer, .. SHA256.HashData(newer)]);
        await RefusedAsync("newer-format", () => rig.SyncAsync());
        Assert.Equal(newer, File.ReadAllBytes(rig.CacheFile)[..^32]);

        using var other = await CoreRig.StartAsync();
        await other.PayAsync(1, 7 * One);
        PrivateFile.Replace(other.CacheFile, good);
        Assert.Equal(7 * One, (await other.SyncAsync()).Confirmed);
    }

    [Fact]
    public async Task ReadsBlocksAndMempoolTransactionsThatCarryMweb()
    {
        using var rig = await CoreRig.StartAsync("-disablewallet=0", "-vbparams=mweb:0:9999999999");
        await rig.Node.CallAsync("createwallet", "miner");
        await rig.Node.MineAsync(5, (await rig.Node.CallAsync("getnewaddress")).GetString()!);
        await rig.Node.MineAsync(426);
        var hidden = (await rig.Node.CallAsync("getnewaddress", "", "mweb")).GetString();
        var pegIn = uint256.Parse((await rig.Node.CallAsync("sendtoaddress", hidden, 1)).GetString());
        Assert.Equal(pegIn, (await rig.Backend.FindAsync(pegIn, Ct))!.Transaction.GetHash());
        Assert.Empty((await rig.SyncAsync()).Activity.Transactions);

        var block = (await rig.Node.MineAsync(1, rig.Address(0).Text))[0].GetString();
        Assert.True((await rig.Node.CallAsync("getblock", block)).TryGetProperty("mweb", out _));
        await rig.Node.CallAsync("sendtoaddress", (await rig.Node.CallAsync("getnewaddress", "", "mweb")).GetString(), "0.5");
        Assert.Equal(432, Assert.Single((await rig.SyncAsync()).Activity.Transactions).Height);
    }
}
