namespace Satchel.Bitcoin.Tests;

[Collection(nameof(EsploraNode))]
public class EsploraPlanningTests(EsploraNode shared) : EsploraRig(shared)
{
    [Fact]
    public async Task APlanIsMadeAgainWithoutASyncUntilItsCoinIsSpent()
    {
        var funding = await FundAsync(Own(0), 500_000);
        await Node.MineAsync();
        Answer(path => path == "/mempool" ? new Response(200, """{"count":60000}""") : null);
        await using var client = Client();
        var first = await PlanAsync(client, "10");

        var before = Server.Requests.Count;
        Assert.Equal(first.Effect.Claims, (await PlanAsync(client, "10")).Effect.Claims);
        Assert.Equal(
            ["/blocks/tip/hash", $"/tx/{funding.GetHash()}/outspend/0"],
            Server.Requests.Skip(before).Select(request => request.Path)
        );

        var elsewhere = await SendAsync(Pay(new NBitcoin.Coin(funding, 0), EsploraNode.Anyone.WitHash.ScriptPubKey, 10_000));
        Assert.Equal([$"{elsewhere.GetHash()}:1"], (await PlanAsync(client, "10")).Effect.Claims);
    }

    [Fact]
    public async Task AGivenRateNeedsNoEstimateAndMayBeATenthOfASatoshi()
    {
        await FundAsync(Own(0), 500_000);
        await Node.MineAsync();
        Answer(path => path.Contains("fee") ? new Response(403, "") : null);
        await using var client = Client();

        // One segwit input and two outputs take 141 vB.
        Assert.Equal(15, (await PlanAsync(client, "0.1")).Effect.Fee.Units);
        await RefusedAsync("fee-too-low", () => PlanAsync(client, "0.09"));
    }

    private BitcoinClient Client() => new(CoreRig.Regtest, Open(), new LedgerInfo("chain", "endpoint"));

    private Task<Plan> PlanAsync(BitcoinClient client, string rate)
    {
        var coin = CoreRig.Regtest.Coin;
        var options = PaymentOptions.None.With(BitcoinOptions.FeeRate, rate);
        return client.PlanAsync(
            new PaymentRequest(Account(), new Address(Litecoind.Nowhere), coin, coin.FromUnits(100_000)) { Options = options },
            [],
            Ct
        );
    }
}
