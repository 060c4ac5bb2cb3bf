using System.Text.Json.Nodes;
using NBitcoin;
using Network = Satchel.Core.Network;

namespace Satchel.Bitcoin.Tests;

public sealed class ElectrumBackendTests(EsploraNode shared) : EsploraRig(shared), IClassFixture<EsploraNode>
{
    private const string GetHistory = "blockchain.scripthash.get_history";
    private const string GetTransaction = "blockchain.transaction.get";

    private static readonly Network Regtest = new BitcoinChain().Networks.Single(network => network.Name == "litecoin-regtest");

    [Theory]
    [InlineData(ElectrumSoftware.ElectrumX)]
    [InlineData(ElectrumSoftware.Electrs)]
    public async Task ARivalCountsOnlyInABlockAndUntilThatIsUndone(ElectrumSoftware software)
    {
        using var rig = new Rig(Node, software);
        var coin = new NBitcoin.Coin(await FundAsync(Own(0), 1_000_000), 0);
        await Node.MineAsync();
        var (ours, rival) = (Pay(coin, Own(1), 50_000), Pay(coin, Own(2), 60_000, fee: 5000));
        Assert.Null(await rig.Backend.FateAsync(ours, null, Ct));

        Assert.Equal(Submission.Accepted, await rig.Backend.SubmitAsync(ours, Ct));
        Assert.True(await rig.Backend.FateAsync(ours, null, Ct) is { Height: null, Fee: 1000 });

        await SendAsync(rival);
        Assert.Null(await rig.Backend.FateAsync(ours, null, Ct));
        Assert.Null(await rig.Backend.FindAsync(ours.GetHash(), Ct));
        Assert.True(await rig.Backend.IsUnspentAsync(coin.Outpoint, Ct));
        Assert.Equal("replacement-underpriced", (await rig.Backend.SubmitAsync(ours, Ct)).Refusal?.Code);
        Assert.Equal((1_000_000, -65_000), await rig.BalanceAsync(Own(0)));

        var block = (await Node.MineAsync())[0].GetString()!;
        var fate = (await rig.Backend.FateAsync(ours, null, Ct))!;
        Assert.Equal((rival.GetHash(), block), (fate.Transaction.GetHash(), fate.Block));
        Assert.Equal((await Node.CallAsync("getblock", block)).GetProperty("time").GetInt64(), fate.Time!.Value.ToUnixTimeSeconds());
        Assert.False(await rig.Backend.IsUnspentAsync(coin.Outpoint, Ct));
        Assert.Equal(Submission.Accepted, await rig.Backend.SubmitAsync(rival, Ct));
        await RefusedAsync("node-error", () => rig.Backend.SubmitAsync(ours, Ct));
        Assert.Equal((935_000, 0), await rig.BalanceAsync(Own(0)));
        Assert.Equal(BlockVerdict.Holds, (await CheckAsync(rig.Backend)).Verdict);

        await Node.CallAsync("invalidateblock", block);
        using var mainnet = new ElectrumBackend(rig.Connection with { Network = Regtest with { Kind = NetworkKind.Main } });
        Assert.Equal(BlockCheck.NoEvidence, await CheckAsync(mainnet));
        await Node.CallAsync("generateblock", Litecoind.Nowhere, Array.Empty<string>());
        Assert.Equal(BlockCheck.Undone, await CheckAsync(mainnet));
        Assert.Null(await rig.Backend.FateAsync(ours, null, Ct));
        Assert.Equal((1_000_000, -65_000), await rig.BalanceAsync(Own(0)));

        async Task<BlockCheck> CheckAsync(ElectrumBackend backend) =>
            await backend.CheckBlockAsync(fate.Anchor!, ChainTip.ByDepth(await backend.HeightAsync(Ct)), Ct);
    }

    [Theory]
    [InlineData(345, 12)]
    [InlineData(5, 3)]
    [InlineData(0, 1)]
    public async Task TransactionsComeOnceInBatchesThatTheServerTakesAndParentsFirst(int limit, int lastBatch)
    {
        using var rig = new Rig(Node);
        rig.Front.MaxBatch = limit;
        var sent = await SendManyAsync(12, Own(0));

        var utxos = await rig.SyncAsync(Own(0));

        Assert.Equal(sent.Select(one => one.GetHash()), utxos.Activity.Transactions.Select(seen => seen.Transaction.GetHash()));
        Assert.Equal(lastBatch, rig.Front.Lines.Last(line => line[0] == GetTransaction).Length);
        rig.Front.Lines.Clear();
        await Node.MineAsync();
        Assert.Equal((120_000, 0), await rig.BalanceAsync(Own(0)));
        Assert.DoesNotContain(rig.Front.Lines, line => line[0] == GetTransaction);
    }

    [Fact]
    public async Task WhatAServerCannotShowIsNotBelieved()
    {
        using var rig = new Rig(Node);
        var (funding, other) = (await FundAsync(Own(0), 1_000_000), await FundAsync(Own(1), 2_000_000));
        var spend = await SendAsync(Pay(new NBitcoin.Coin(funding, 0), Own(2), 50_000));
        await Node.MineAsync();

        rig.Answer(GetTransaction, "result", other.ToHex());
        await RefusedAsync("bad-reply", () => rig.SyncAsync(Own(0)));

        rig.Answer(GetHistory, "error", JsonNode.Parse("""{"code":10001,"message":"history too large"}""")!);
        await RefusedAsync("history-too-long", () => rig.SyncAsync(Own(0)));

        // Fulcrum's answer to the same.
        rig.Answer(GetHistory, "result", new JsonArray());
        Assert.False(await rig.Backend.IsUnspentAsync(spend.Inputs[0].PrevOut, Ct));
        await RefusedOnceAsync(server => new ElectrumSync(server, KeychainOf(Own(0)), _ => { }).RunAsync(Ct));

        rig.Answer(GetHistory, "result", JsonNode.Parse($$"""[{"tx_hash":"{{other.GetHash()}}","height":0}]""")!);
        await RefusedOnceAsync(server => new ElectrumSync(server, KeychainOf(Own(0)), _ => { }).RunAsync(Ct));

        rig.Answer("blockchain.transaction.get_merkle", "result", JsonNode.Parse("""{"pos":0,"merkle":[]}""")!);
        await RefusedOnceAsync(server => new ElectrumSearch(server).FateAsync(spend, Ct));

        rig.Answer("blockchain.block.header", "error", JsonNode.Parse("""{"code":1,"message":"Unknown error"}""")!);
        await RefusedAsync("node-error", () => rig.Backend.FirstBlockAsync(Ct));

        async Task RefusedOnceAsync(Func<ElectrumServer, Task> pass)
        {
            using var server = new ElectrumServer(rig.Connection);
            await RefusedAsync("unsteady-history", () => pass(server));
        }
    }

    [Fact]
    public async Task APassThatSawBothAPaymentAndItsReplacementIsRepeated()
    {
        using var rig = new Rig(Node);
        var coin = FreshCoin();
        var first = await SendAsync(Pay(coin, Own(0), 50_000));
        await rig.SyncAsync(Own(0));
        await SendAsync(Pay(coin, Own(0), 70_000, fee: 5000));
        rig.Front.Rewrite = (call, response) =>
        {
            if ((string?)call["method"] == GetHistory)
            {
                response["result"]!.AsArray().Add(new JsonObject { ["tx_hash"] = first.GetHash().ToString(), ["height"] = 0 });
                rig.Front.Rewrite = null;
            }
        };

        Assert.Equal((0, 70_000), await rig.BalanceAsync(Own(0)));
        Assert.Null(rig.Front.Rewrite);
    }

    [Fact]
    public async Task ASubmissionOutlivesAnIdleHangUpAndABusyServerLeavesDoubt()
    {
        const string Broadcast = "blockchain.transaction.broadcast";
        using var rig = new Rig(Node);
        var payment = Pay(FreshCoin(), Own(0), 50_000);
        await rig.Backend.HeightAsync(Ct);
        rig.Front.HangUp();
        Assert.Equal(Submission.Accepted, await rig.Backend.SubmitAsync(payment, Ct));

        rig.Answer(Broadcast, "error", JsonNode.Parse("""{"code":-102,"message":"server busy - request timed out"}""")!);
        await RefusedAsync("server-error", () => rig.Backend.SubmitAsync(payment, Ct));
        Assert.Equal(2, rig.Front.Lines.Count(line => line[0] == Broadcast));
    }

    [Theory]
    [InlineData(ElectrumSoftware.ElectrumX)]
    [InlineData(ElectrumSoftware.Electrs)]
    public async Task FeeRatesAreTheNodesInEitherVersionOfTheProtocol(ElectrumSoftware software)
    {
        using var rig = new Rig(Node, software);
        var relay = (long)((await Node.CallAsync("getnetworkinfo")).GetProperty("relayfee").GetDecimal() * Money.COIN);
        Assert.Equal(new FeeRates(null, relay, 1000), await rig.Backend.FeeRatesAsync(Speed.Normal, Ct));

        rig.Front.FeeEstimate = 0.00101079;
        Assert.Equal(101_079, (await rig.Backend.FeeRatesAsync(Speed.Fast, Ct)).Estimate);
    }

    private static Keychain KeychainOf(Script script) =>
        new(
            Regtest,
            Regtest.Chain.ParseAddress(Regtest, script.GetDestinationAddress(NBitcoin.Altcoins.Litecoin.Instance.Regtest)!.ToString())
        );

    private sealed class Rig : IDisposable
    {
        private readonly TempFolder _folder = new();

        public Rig(Litecoind node, ElectrumSoftware software = ElectrumSoftware.ElectrumX)
        {
            Front = new ElectrumFront(node, software);
            Connection = new Connection(Regtest, Endpoint.Parse(Front.Url), _folder.Path);
            Backend = new ElectrumBackend(Connection);
        }

        public ElectrumFront Front { get; }

        public Connection Connection { get; }

        public ElectrumBackend Backend { get; }

        /// <summary>With a new client, which has only the cache to go on.</summary>
        public async Task<UtxoSet> SyncAsync(Script script)
        {
            using var backend = new ElectrumBackend(Connection);
            return new UtxoSet(KeychainOf(script), await backend.SyncAsync(KeychainOf(script), Ct));
        }

        public async Task<(long, long)> BalanceAsync(Script script) =>
            await SyncAsync(script) is var utxos ? (utxos.Confirmed, utxos.Pending) : default;

        public void Answer(string method, string member, JsonNode value) =>
            Front.Rewrite = (call, response) =>
            {
                if ((string?)call["method"] == method)
                {
                    response.Remove("result");
                    response[member] = value.DeepClone();
                }
            };

        public void Dispose()
        {
            Backend.Dispose();
            Front.Dispose();
            _folder.Dispose();
        }
    }
}
