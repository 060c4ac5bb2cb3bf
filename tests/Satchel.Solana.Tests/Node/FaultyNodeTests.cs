using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Satchel.Keys;

namespace Satchel.Solana.Tests;

public sealed class FaultyNodeTests : IAsyncLifetime
{
    private const ulong Sol = 1_000_000_000;

    private static readonly Network Local = new SolanaChain().Networks.Single(network => network.Kind == NetworkKind.Local);
    private static readonly byte[] Key = SHA256.HashData("payer"u8);
    private static readonly Account Payer = AccountOf(Key);
    private static readonly Address Payee = AccountOf(SHA256.HashData("payee"u8)).Address;

    private LiteSvm _svm = null!;

    public async ValueTask InitializeAsync()
    {
        _svm = await LiteSvm.StartAsync();
        await _svm.AirdropAsync(Payer.Address.Text, 10 * Sol);
    }

    public ValueTask DisposeAsync()
    {
        _svm?.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task NoFaultAtAnyCallMisleads()
    {
        await using var direct = await ConnectAsync(_svm.Url);
        var landed = Sign(direct, await PayAsync(direct));
        await direct.SubmitAsync(landed, Ct);
        var mint = Sign(direct, await MintAsync(direct));
        await direct.SubmitAsync(mint, Ct);
        var token = await direct.TokenAsync(mint.Effect.Amount.Asset.Token!, Ct);
        await direct.SubmitAsync(Sign(direct, await Minter(direct).MoreAsync(token.FromUnits(500), Payer.Address, [], Ct)), Ct);
        var lost = Sign(direct, await PayAsync(direct));
        await _svm.AdvanceAsync(400);
        var alive = Sign(direct, await PayAsync(direct));
        await _svm.SwallowAsync();
        var rent = await _svm.RentAsync(165);

        await CheckAsync(async client => $"{(await client.BalanceAsync(Payee, Local.Coin, Ct)).Confirmed.Units}", $"{Sol}");
        await CheckAsync(async client => $"{(await client.HistoryAsync(Payee, 1, Ct)).Transfers.SingleOrDefault()?.Id}", landed.Id, "");
        await CheckAsync(async client => Summary(await PayAsync(client, alive)), $"{Sol} 5000 0");
        await CheckAsync(async client => Summary(await client.PlanAsync(new(Payer, Payee, token, null), [], Ct)), $"500 5000 {rent}");
        await CheckAsync(async client => Summary(await MintAsync(client)), $"0 5000 {await _svm.RentAsync(82)}");
        await CheckAsync(async client => $"{(await client.SubmitAsync(alive, Ct)).Refusal?.Code}", "");
        await CheckAsync(client => StateAsync(client, alive), "Unknown");
        await CheckAsync(client => StateAsync(client, landed), "Confirmed", "Unknown");
        await CheckAsync(client => StateAsync(client, lost), "Dropped", "Unknown");

        static string Summary(Plan plan) => $"{plan.Effect.Amount.Units} {plan.Effect.Fee.Units} {plan.Rent?.Units}";
    }

    [Fact]
    public async Task AWellFormedLieCostsNothing()
    {
        await using var direct = await ConnectAsync(_svm.Url);
        var landed = Sign(direct, await PayAsync(direct));
        await direct.SubmitAsync(landed, Ct);
        var mint = Sign(direct, await MintAsync(direct));
        await direct.SubmitAsync(mint, Ct);
        await _svm.AdvanceAsync(400);

        // A blockhash is said to have died before it was born.
        var alive = await LiedToAsync(
            "getLatestBlockhash",
            reply => reply["result"]!["value"]!["lastValidBlockHeight"] = 0,
            async client => Sign(client, await PayAsync(client))
        );
        await _svm.AdvanceAsync(10);
        Assert.Equal("Unknown", await StateAsync(direct, alive));

        // The search goes to a node without history, and all else to one that has it.
        var forgotten = await LiedToAsync(
            "getSignatureStatuses",
            reply => reply["result"]!["value"]![0] = null,
            client => StateAsync(client, landed)
        );
        Assert.Equal("Unknown", forgotten);

        Assert.Equal(
            "Confirmed",
            await LiedToAsync("getTransaction", reply => reply["result"]!["meta"] = null, client => StateAsync(client, landed))
        );
        var history = await LiedToAsync(
            "getTransaction",
            reply => reply["error"] = new JsonObject { ["code"] = -32015 },
            client => client.HistoryAsync(Payee, 5, Ct)
        );
        Assert.Contains("1 more", history.Limitation);
        Assert.Equal(
            5000,
            (await LiedToAsync("getFeeForMessage", reply => reply["result"]!["value"] = 0, client => PayAsync(client))).Effect.Fee.Units
        );
        await RefusedAsync("bad-reply", () =>
            LiedToAsync("getMinimumBalanceForRentExemption", reply => reply["result"] = 8 * Sol, MintAsync)
        );
        await RefusedAsync("wrong-network", () =>
            LiedToAsync("getGenesisHash", reply => reply["result"] = Samples.Mainnet.Identity, MintAsync)
        );
        await RefusedAsync("reply-too-large", () =>
            LiedToAsync("getBalance", reply => reply["more"] = new string('a', 64 << 20), MintAsync)
        );

        // If an absent account were taken for an empty one, this would send SOL to a mint.
        await RefusedAsync("bad-reply", () =>
            LiedToAsync(
                "getAccountInfo",
                reply => reply["result"]!.AsObject().Remove("value"),
                client => client.PlanAsync(new(Payer, mint.Effect.To!.Value, Local.Coin, Local.Coin.FromUnits(Sol)), [], Ct)
            )
        );
    }

    private static Account AccountOf(byte[] key) =>
        new(new Pubkey(Ed25519.PublicKey(key)).Address, Ed25519.PublicKey(key), new Scheme("keygen", null, "tests"), 0, null);

    private static Task<IChainClient> ConnectAsync(string url, TimeSpan? timeout = null) =>
        Local.Chain.ConnectAsync(new Connection(Local, Endpoint.Parse(url), "") { Timeout = timeout ?? TimeSpan.FromMinutes(1) }, Ct);

    private static Task<Plan> PayAsync(IChainClient client, params SignedTransaction[] inFlight) =>
        client.PlanAsync(new PaymentRequest(Payer, Payee, Local.Coin, Local.Coin.FromUnits(Sol)), inFlight, Ct);

    private static MintPlanner Minter(IChainClient client) => new((SolanaClient)client, Payer, PaymentOptions.None);

    private static Task<Plan> MintAsync(IChainClient client) =>
        Minter(client).CreateAsync(new NewMint(Pubkey.Of(Payer.Address), 2, token2022: false, null), [], Ct);

    private static async Task<string> StateAsync(IChainClient client, SignedTransaction signed) =>
        $"{(await client.TrackAllAsync([signed], Ct))[0].State}";

    private static SignedTransaction Sign(IChainClient client, Plan plan)
    {
        using var keys = new SingleKey(Curve.Ed25519, Secret.Copy(Key));
        return client.Sign(plan, keys);
    }

    private Task CheckAsync(Func<IChainClient, Task<string>> work, string truth, params string[] doubts) =>
        FaultyNode.NeverMisleadsAsync(
            _svm.Url,
            async (url, timeout) =>
            {
                await using var client = await ConnectAsync(url, timeout);
                return await work(client);
            },
            truth,
            doubts
        );

    private async Task<T> LiedToAsync<T>(string method, Action<JsonNode> change, Func<IChainClient, Task<T>> work)
    {
        using var proxy = LocalServer.Proxy(_svm.Url, async (request, pass) =>
        {
            var reply = JsonNode.Parse((await pass()).Body)!;
            if (request.Method == method)
            {
                change(reply);
            }

            return new Response(200, reply.ToJsonString());
        });
        await using var client = await ConnectAsync(proxy.Url);
        return await work(client);
    }
}
