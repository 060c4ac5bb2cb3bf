using System.Text.RegularExpressions;

namespace Satchel.Groat.Node.Tests;

public sealed class FaultyNodeTests
{
    [Fact]
    public async Task NoFaultAtAnyCallMisleads()
    {
        await using var served = await ServedNode.StartAsync();
        var (landed, replaced, waiting) = (served.Pay(5, 0), served.Pay(6, 0), served.Pay(7, 1));
        served.Mine(landed);
        Enumerable.Range(1, 5).ToList().ForEach(_ => served.Mine());

        await CheckAsync(async client => $"{(await client.InfoAsync(Ct)).Height} {await Home.BalanceAsync(client, 2)}", "6 0.000005");
        await CheckAsync(async client => (await client.HistoryAsync(Home.Address(2), 5, Ct)).Transfers.Single().Id, $"{landed.Id}");
        await CheckAsync(async client => (await Home.PlanAsync(client, 1, 2, "1")).Effect.Claims[0], $"{Home.Address(1)}#1");
        await CheckAsync(client => StateAsync(client, landed), "Confirmed");
        await CheckAsync(client => StateAsync(client, replaced), "Dropped");
        await CheckAsync(client => StateAsync(client, waiting), "Unknown");
        await CheckAsync(async client => $"{await client.SubmitAsync(waiting.ToTransaction(), Ct) == Submission.Accepted}", "True");

        Task CheckAsync(Func<IChainClient, Task<string>> work, string truth, params string[] doubts) =>
            FaultyNode.NeverMisleadsAsync(
                served.Url,
                async (url, timeout) =>
                {
                    await using var client = await ConnectAsync(served, url, timeout);
                    return await work(client);
                },
                truth,
                doubts
            );
    }

    [Theory]
    [InlineData("nextNonce", "18446744073709551615", "bad-reply")]
    [InlineData("address", "\"groat1rpg6p6hqqc9pxt8s7e9ql7h2yjx7djaq2c7uj5\"", "bad-reply")]
    [InlineData("fee", "\"2\"", "fee-too-high")]
    public async Task AWellFormedLieIsRefused(string member, string value, string code)
    {
        await using var served = await ServedNode.StartAsync();
        using var proxy = LocalServer.Proxy(served.Url, async (_, pass) =>
            new Response(200, Regex.Replace((await pass()).Body, $"\"{member}\": ?[^,}}]+", $"\"{member}\":{value}"))
        );
        await using var client = await ConnectAsync(served, proxy.Url);

        await RefusedAsync(code, () => Home.PlanAsync(client, 1, 2, "1"));
    }

    [Fact]
    public async Task AnotherChainsNonceProvesNothing()
    {
        await using var served = await ServedNode.StartAsync();
        await using var other = await ServedNode.StartAsync(faucet: true);
        other.Mine(other.Pay(1, 0));
        Enumerable.Range(1, 5).ToList().ForEach(_ => other.Mine());
        using var proxy = new LocalServer(async request =>
            await JsonRpc.SendAsync(request.Path == "/v1/genesis" ? served.Url : other.Url, request)
        );
        await using var client = await ConnectAsync(served, proxy.Url);

        await RefusedAsync("wrong-network", () => StateAsync(client, served.Pay(1, 0)));
    }

    [Fact]
    public async Task AScrypPaymentExpiresOnceTheMedianTimeSixBlocksDeepHasPassedIt()
    {
        await using var served = await ServedNode.StartAsync();
        await using var client = await ConnectAsync(served, served.Url);
        var times = Enumerable.Range(1, 20).Select(_ => served.Mine().Header.Time).ToList();

        // Block 15 has six confirmations. The next block must be dated after the median of blocks 5 to 15.
        var lastHopeless = times[4..15].Order().ElementAt(5) - 600_000;

        Assert.Equal("Dropped", await StateAsync(client, TestChain.Scryp(1, 2, 5, lastHopeless)));
        Assert.Equal("Unknown", await StateAsync(client, TestChain.Scryp(1, 2, 5, lastHopeless + 1)));
    }

    private static async Task<string> StateAsync(IChainClient client, Payment payment) =>
        $"{(await client.TrackAllAsync([payment.ToTransaction()], Ct))[0].State}";

    private static Task<IChainClient> ConnectAsync(ServedNode served, string url, TimeSpan? timeout = null) =>
        served.Home.Chain.ConnectAsync(
            served.Home.Connection with
            {
                Endpoint = Endpoint.Parse(url),
                Timeout = timeout ?? TimeSpan.FromMinutes(1),
            },
            Ct
        );
}
