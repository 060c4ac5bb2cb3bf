using NBitcoin;

namespace Satchel.Bitcoin.Tests;

[Collection(nameof(EsploraNode))]
public class EsploraSyncTests(EsploraNode shared) : EsploraRig(shared)
{
    private static readonly Script Stranger = EsploraNode.Anyone.WitHash.ScriptPubKey;

    [Fact]
    public async Task EachBranchIsReadToTwentyAddressesPastItsLastUsedOne()
    {
        await FundAsync(Own(19), 1000);
        await FundAsync(Own(39), 2000);
        await FundAsync(Own(60), 4000);
        await Node.MineAsync();
        await FundAsync(Own(3, branch: 1), 8000);
        var utxos = await SyncAsync();
        Assert.Equal((3000, 8000), (utxos.Confirmed, utxos.Pending));
        Assert.Equal((await Node.CallAsync("getblockcount")).GetInt64(), utxos.Activity.Tip);
        Assert.Equal("Reading the history: 84 addresses, 3 transactions", Progress[^1]);
    }

    [Fact]
    public async Task ALongHistoryIsPagedInOrderAndLaterOnlyItsNewPartIsFetched()
    {
        var sent = await SendManyAsync(60, Own(0));
        await Node.MineAsync();
        sent.AddRange(await SendManyAsync(2, Own(0), new NBitcoin.Coin(sent[^1], 1)));
        var utxos = await SyncAsync();
        Assert.Equal((600_000, 20_000), (utxos.Confirmed, utxos.Pending));
        Assert.Equal(sent.Select(one => one.GetHash()), utxos.Activity.Transactions.Select(seen => seen.Transaction.GetHash()));

        await Node.MineAsync();
        Assert.Equal(620_000, (await SyncAsync()).Confirmed);
        Assert.EndsWith("/txs", Assert.Single(Asked, IsAboutTransactions));
        await Node.MineAsync();
        Assert.Equal(620_000, (await SyncAsync()).Confirmed);
        Assert.DoesNotContain(Asked, IsAboutTransactions);
    }

    [Fact]
    public async Task AnEmptyPageIsNotTakenForTheEnd()
    {
        await SendManyAsync(30, Own(0));
        await Node.MineAsync();
        var emptyPages = int.MaxValue;
        Answer(path => path.Contains("/txs/chain/") && emptyPages-- > 0 ? new Response(200, "[]") : null);
        Assert.Contains("30 confirmed", await RefusedAsync("incomplete-history", () => SyncAsync()));
        emptyPages = 1;
        Assert.Equal(300_000, (await SyncAsync()).Confirmed);
    }

    [Fact]
    public async Task MoreThanFiftyUnconfirmedPaymentsAreFoundThroughTheCoins()
    {
        // The first five fall off the list, and no listed one leads back to them.
        await SendManyAsync(5, Own(0));
        await SyncAsync();
        await SendManyAsync(50, Own(0));
        Answer(path => path.EndsWith("/utxo", StringComparison.Ordinal) ? new Response(400, "Too many history entries") : null);
        Assert.Contains("55 unconfirmed", await RefusedAsync("incomplete-history", () => SyncAsync()));
        Answer(_ => null);
        Assert.Equal(550_000, (await SyncAsync()).Pending);
        await Node.MineAsync();
    }

    [Fact]
    public async Task ConfirmedPaymentsAreFoundWhereUnconfirmedOnesFillTheFirstPage()
    {
        await FundAsync(Own(0), 1000);
        await Node.MineAsync();
        await SendManyAsync(50, Own(0));
        using var front = new BitcoinFront(Node, BitcoinProfile.MempoolSpace);
        var utxos = await SyncAsync(front.Server.Url);
        Assert.Equal((1000, 500_000), (utxos.Confirmed, utxos.Pending));
        await Node.MineAsync();
    }

    [Fact]
    public async Task MoreThanFiftyUnconfirmedSpendsAreFoundThroughEachOther()
    {
        await SendManyAsync(55, Stranger, new NBitcoin.Coin(await FundAsync(Own(0), 1_000_000), 0));
        var utxos = await SyncAsync();
        Assert.Equal(1_000_000 - (55 * 11_000), utxos.Pending);
        Assert.Equal([null, .. Enumerable.Repeat<long?>(1000, 55)], utxos.Activity.Transactions.Select(seen => seen.Fee));
        await Node.MineAsync();
    }

    [Fact]
    public async Task NothingNewTakesThreeCallsYetAPaymentAtTheSameTipIsSeen()
    {
        await FundAsync(Own(0), 5000);
        await SyncAsync();
        Assert.Equal(5000, (await SyncAsync()).Pending);
        Assert.Equal(["/blocks/tip/hash", "/mempool", "/mempool/txids"], Asked);
        await FundAsync(Own(7), 600);
        Assert.Equal(5600, (await SyncAsync()).Pending);
    }

    [Theory]
    [InlineData(200, """{"count":90000}""")]
    [InlineData(404, "endpoint does not exist")]
    public async Task AMempoolThatCannotBeListedIsNotTakenAsUnchanged(int status, string body)
    {
        Answer(path => path == "/mempool" ? new Response(status, body) : null);
        await SyncAsync();
        await FundAsync(Own(0), 5000);
        Assert.Equal(5000, (await SyncAsync()).Pending);
        Assert.DoesNotContain("/mempool/txids", Asked);
    }

    [Fact]
    public async Task AReplacementThatLeavesTheStatisticsAloneIsSeen()
    {
        var coin = FreshCoin();
        await SendAsync(Pay(coin, Own(0), 5000));
        await SyncAsync();
        var bumped = await SendAsync(Pay(coin, Own(0), 5000, fee: 3000));
        Assert.Equal(bumped.GetHash(), Assert.Single((await SyncAsync()).Unspent).OutPoint.Hash);
    }

    [Fact]
    public async Task APaymentReplacedDuringASyncIsNotCountedTwice()
    {
        var coin = FreshCoin();
        await SendAsync(Pay(coin, Own(0), 5000));
        var replacement = Pay(coin, Own(0, branch: 1), 7000, fee: 3000);
        var change = "/address/" + Own(0, branch: 1).GetDestinationAddress(NBitcoin.Altcoins.Litecoin.Instance.Regtest);
        Intercept = async (request, pass) =>
        {
            await (request.Path == change ? SendAsync(replacement) : Task.CompletedTask);
            return await pass();
        };
        Assert.Equal(7000, (await SyncAsync()).Pending);
    }

    [Fact]
    public async Task AReorganisationMovesOrUndoesAPaymentAndLeavesOlderOnesAlone()
    {
        await FundAsync(Own(0), 1000);
        await Node.MineAsync();
        var coin = FreshCoin();
        await SendAsync(Pay(coin, Own(1), 5000));
        var block = (await Node.MineAsync())[0];
        var height = (await SyncAsync()).Activity.Tip;

        // One block later on another branch: the address's statistics are as they were.
        await Node.CallAsync("invalidateblock", block);
        await Node.CallAsync("generateblock", Litecoind.Nowhere, Array.Empty<string>());
        block = (await Node.MineAsync())[0];
        Assert.Equal([height - 1, height + 1], (await SyncAsync()).Activity.Transactions.Select(seen => seen.Height));
        Assert.Single(Asked, IsAboutTransactions);

        await Node.CallAsync("invalidateblock", block);
        var utxos = await SyncAsync();
        Assert.Equal((1000, 5000, height), (utxos.Confirmed, utxos.Pending, utxos.Activity.Tip));
        await SendAsync(Pay(coin, Stranger, 5000, fee: 3000));
        await Node.MineAsync();
        utxos = await SyncAsync();
        Assert.Equal((1000, 0), (utxos.Confirmed, utxos.Pending));
    }

    [Fact]
    public async Task ValuesAndFeesInTheServersJsonAreNotBelieved()
    {
        var funding = await FundAsync(Own(0), 50_000);
        var spend = await SendAsync(Pay(new NBitcoin.Coin(funding, 0), Stranger, 10_000, fee: 700));
        Intercept = async (_, pass) =>
            await pass() is var response
                ? response with
                {
                    Body = System.Text.RegularExpressions.Regex.Replace(response.Body, "(value|fee|_sum)\":", "${0}9"),
                }
                : null;
        var utxos = await SyncAsync();
        Assert.Equal((39_300, 700), (utxos.Pending, utxos.Activity.Transactions[1].Fee));
        using var backend = Open();
        Assert.Equal(700, (await backend.FindAsync(spend.GetHash(), Ct))!.Fee);
    }

    [Fact]
    public async Task AnAlteredOrUnrelatedTransactionIsRefused()
    {
        var (forged, unrelated) = ((await FundAsync(Own(0), 5000)).Clone(), await FundAsync(Stranger, 5000));
        forged.Outputs[0].Value = Money.Coins(1);
        Answer(path => path.EndsWith("/hex", StringComparison.Ordinal) ? new Response(200, forged.ToHex()) : null);
        Assert.Contains("is not that transaction", await RefusedAsync("bad-reply", () => SyncAsync()));
        Rewrite(path => path.EndsWith("/txs", StringComparison.Ordinal), page => page[0]!["txid"] = unrelated.GetHash().ToString());
        Assert.Contains("neither pays", await RefusedAsync("bad-reply", () => SyncAsync()));
        Answer(_ => null);
        Assert.Equal(5000, (await SyncAsync()).Pending);
    }

    [Fact]
    public async Task WhatOneServerLeftOutIsNotHiddenFromTheNext()
    {
        await FundAsync(Own(0), 5000);
        Rewrite(path => path.StartsWith("/address/", StringComparison.Ordinal), stats => stats["mempool_stats"]!["tx_count"] = 0);
        Assert.Equal(0, (await SyncAsync()).Pending);
        Assert.Equal(5000, (await SyncAsync(Front.Url)).Pending);
    }

    private static bool IsAboutTransactions(string path) => path.Contains("/txs") || path.StartsWith("/tx/", StringComparison.Ordinal);
}
