using CsCheck;
using NBitcoin;

namespace Satchel.Bitcoin.Tests;

public sealed class CoreBackendTests
{
    private const long One = 100_000_000;

    [Fact]
    public async Task ACookieStandsInForAPasswordAndIsReadAgainWhenRefused()
    {
        using var rig = await CoreRig.StartAsync();
        var bare = rig.Node.Url.Replace("u:p@", "");
        var cookie = rig.Data["my cookie"];
        File.WriteAllText(cookie, File.ReadAllText(rig.Node.CookieFile) + "\r\n", System.Text.Encoding.Unicode);
        using var backend = new CoreBackend(rig.Connection($"{bare}?cookie={cookie}"));
        Assert.Equal(CoreRig.Regtest.Identity, await backend.GenesisAsync(Ct));

        rig.Data.Write("my cookie", "__cookie__:stale");
        using var stale = new CoreBackend(rig.Connection($"{bare}?cookie={cookie}"));
        Assert.Contains("?cookie=PATH", await RefusedAsync("unauthorized", () => stale.GenesisAsync(Ct)));
        File.Copy(rig.Node.CookieFile, cookie, overwrite: true);
        Assert.Equal(0, (await stale.InfoAsync(Ct)).Height);

        using var wrongFile = new CoreBackend(rig.Connection($"{bare}?cookie={rig.Data.Write("notes", "my: secret")}"));
        Assert.DoesNotContain("secret", await RefusedAsync("bad-cookie", () => wrongFile.GenesisAsync(Ct)));
        using var noFile = new CoreBackend(rig.Connection($"{bare}?cookie={rig.Data["absent"]}"));
        await RefusedAsync("unreadable-file", () => noFile.GenesisAsync(Ct));
    }

    [Theory]
    [InlineData("-txindex=1")]
    [InlineData("-txindex=0")]
    public async Task TellsWhatSpentAPaymentsInputs(string index)
    {
        using var rig = await CoreRig.StartAsync(index);
        var funding = await rig.PayAsync(0, One);
        var (payment, rival) = (rig.Spend(funding, One, (0, 0), fee: 5000), rig.Spend(funding, One, (0, 0), fee: 50_000, change: 0));
        Assert.Null(await rig.Backend.FateAsync(payment, 101, Ct));

        await rig.SendAsync(payment);
        Assert.True(await rig.Backend.FateAsync(payment, 101, Ct) is { Height: null, Fee: 5000 });
        await rig.SendAsync(rival);
        Assert.Null(await rig.Backend.FateAsync(payment, 101, Ct));
        Assert.Equal("replacement-underpriced", (await rig.Backend.SubmitAsync(payment, Ct)).Refusal?.Code);

        await rig.Node.MineAsync(30);
        foreach (var (asked, since) in new (Transaction, long?)[] { (payment, 101), (payment, null), (rival, 101) })
        {
            var fate = await rig.Backend.FateAsync(asked, since, Ct);
            Assert.Equal((rival.GetHash(), 102), (fate!.Transaction.GetHash(), fate.Height));
        }

        await rig.SendAsync(rival);
        await rig.SyncAsync();
        Assert.True(await rig.Backend.FindAsync(rival.GetHash(), Ct) is { Height: 102, Fee: 50_000 });
    }

    [Fact]
    public async Task ReadsTheNodesFeeRates()
    {
        using var rig = await CoreRig.StartAsync("-minrelaytxfee=0.00002029", "-incrementalrelayfee=0.00000057");
        Assert.Equal(new FeeRates(null, 2029, 57), await rig.Backend.FeeRatesAsync(Speed.Normal, Ct));
    }

    [Fact]
    public async Task FaucetsThatRunAtOnceEachPayOnce()
    {
        using var rig = await CoreRig.StartAsync("-txindex=0");
        var ids = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => rig.PayAsync(0, One + 3)));
        var utxos = await rig.SyncAsync();
        Assert.Equal(ids.Order(), utxos.Unspent.Select(coin => coin.OutPoint.Hash).Order());
        Assert.Equal((6 * (One + 3), 0), (utxos.Confirmed, utxos.Pending));
    }

    [Fact]
    public async Task TheFaucetMinesWhatItLacksAndSaysWhatItCannotPay()
    {
        using var rig = await CoreRig.StartAsync();
        await rig.PayAsync(0, 120 * One);
        Assert.Equal(103, (await rig.SyncAsync()).Activity.Tip);
        await RefusedAsync("faucet-dry", () => rig.PayAsync(0, 15_000 * One));
        await RefusedAsync("dust", () => rig.PayAsync(0, 1));
        Assert.Equal(120 * One, (await rig.SyncAsync()).Confirmed);
    }

    [Fact]
    public async Task ANodeThatIsStartingOrCatchingUpIsNotBelieved()
    {
        using var rig = await CoreRig.StartAsync();
        using var main = new CoreBackend(rig.Connection(rig.Node.Url) with { Network = CoreRig.Regtest with { Kind = NetworkKind.Main } });
        await RefusedAsync("node-behind", () => main.SyncAsync(rig.Keychain(), Ct));
        rig.Intercept = request => request.Error(-28, "Loading block index...", status: 500);
        await RefusedAsync("node-starting", () => rig.SyncAsync());
    }

    [Fact]
    public async Task AChangedBlockOrFilterNeverCrashesAndNeverYieldsAnotherTransaction()
    {
        using var rig = await CoreRig.StartAsync();
        var paid = await rig.PayAsync(0, One);
        var id = new BlockId(101, uint256.Parse((await rig.Node.CallAsync("getbestblockhash")).GetString()));
        var block = Convert.FromHexString((await rig.Node.CallAsync("getblock", $"{id.Hash}", 0)).GetString()!);
        var raw = Convert.FromHexString((await rig.Node.CallAsync("getrawtransaction", $"{paid}")).GetString()!);
        var filter = Convert.FromHexString((await rig.Node.CallAsync("getblockfilter", $"{id.Hash}")).GetProperty("filter").GetString()!);

        Assert.Equal(raw, BlockOutline.FromNode(block, id).Transactions[1].ToBytes());
        Seeded
            .Mutations(block)
            .NeverCrashes(bytes => Assert.Equal(paid, BlockOutline.FromNode(bytes, id).Transactions[1].ToTransaction().GetHash()));
        Seeded
            .Mutations(raw)
            .NeverCrashes(bytes => Assert.Equal(paid, TransactionOutline.FromNode(bytes, paid)?.ToTransaction().GetHash() ?? paid));

        byte[][] script = [rig.Keychain().At(Branch.Receive, 0).Script];
        Assert.True(BlockFilter.MayHold(filter, id.Hash, script));
        Assert.Contains(false, Seeded.Mutations(filter).Take(2000).ConvertAll(bytes => BlockFilter.MayHold(bytes, id.Hash, script)));
    }

    [Fact]
    public void AmountsAreReadToTheSatoshi()
    {
        static long Read(string json) => Reply.TryParse(System.Text.Encoding.UTF8.GetBytes(json), "value")!.Value.AsSatoshis();
        Gen.Long[0, 84_000_000 * One].ForAll(satoshis => Assert.Equal(satoshis, Read($"{satoshis / One}.{satoshis % One:D8}")));
        Assert.Equal(1000, Read("1e-05"));
        Assert.All(["0.000000001", "-1", "1e30", "\"1\""], json => Refused("bad-reply", () => Read(json)));
    }

    [Theory]
    [InlineData("""[{"id":1,"error":{"code":-5,"message":"no"}},{"id":0,"result":7}]""", true)]
    [InlineData("""[{"id":0,"result":7},{"id":0,"result":8}]""", false)]
    [InlineData("""[{"id":0,"result":7},{"id":2,"result":8}]""", false)]
    [InlineData("""[{"id":0,"result":7}]""", false)]
    [InlineData("""{"id":0,"result":7}""", false)]
    public async Task ABatchsAnswersAreMatchedByTheirIds(string reply, bool isWhole)
    {
        using var server = new LocalServer(_ => new Response(200, reply));
        using var client = new RpcClient(Endpoint.Parse(server.Url), TimeSpan.FromSeconds(30));
        var batch = client.BatchAsync(
            "ask",
            [
                [1],
                [2],
            ],
            Ct
        );
        if (isWhole)
        {
            Assert.True(await batch is [{ Value.Integer: 7 }, { Error.Number: -5 }]);
        }
        else
        {
            await RefusedAsync("bad-reply", () => batch);
        }
    }
}
