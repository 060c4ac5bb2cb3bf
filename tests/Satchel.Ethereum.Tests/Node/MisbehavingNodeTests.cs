using System.Text.Json;
using Satchel.Keys;

namespace Satchel.Ethereum.Tests;

/// <summary>A real node behind a proxy that spoils its answers to one method at a time.</summary>
public sealed class MisbehavingNodeTests : IAsyncLifetime
{
    private static readonly Network Local = new EthereumChain().Networks.Single(network => network.Name == "anvil");
    private static readonly Address Payee = EthereumAddress.FromBytes([.. Enumerable.Repeat((byte)0x77, 20)]);
    private static readonly Asset Token = new("T", 1, EthereumAddress.FromBytes([.. Enumerable.Repeat((byte)0x88, 20)]).Text);
    private static readonly Account Payer = new(
        new Address(Anvil.FirstAddress),
        Secp256k1.PublicKey(Hex.Parse(Anvil.FirstKey, "key")),
        new Scheme("ethereum", null, "tests"),
        0,
        null
    );
    private static readonly PaymentRequest Ether = new(Payer, Payee, Local.Coin, Local.Coin.FromUnits(1_000_000_000_000_000_000));
    private static readonly PaymentRequest Tokens = new(Payer, Payee, Token, Token.FromUnits(1));

    private static readonly Dictionary<string, Func<Request, Response?>> Faults = new()
    {
        ["HTTP 500"] = _ => new(500, "oops", "Retry-After: 0\r\n"),
        ["HTTP 429"] = _ => new(429, "", "Retry-After: 0\r\n"),
        ["an error"] = request => request.Error(-32603, "internal error"),
        ["no body"] = _ => new(200, ""),
        ["null"] = request => request.Result(null),
        ["an object"] = request => request.Result(new { }),
        ["a list"] = request => request.Result(Array.Empty<int>()),
        ["a number"] = request => request.Result(7),
        ["a word"] = request => request.Result("seven"),
        ["257 bits"] = request => request.Result("0x1" + new string('0', 64)),
    };

    private Func<Request, Task<Response?>?> _spoil = _ => null;
    private Anvil _anvil = null!;
    private LocalServer _proxy = null!;

    public async ValueTask InitializeAsync()
    {
        // The token logs a transfer of its arguments and answers 1 to everything: as its decimals, as a balance, and as true.
        _anvil = await Anvil.StartAsync();
        await _anvil.CallAsync("anvil_setCode", Token.Token, $"0x6024355f52600435337f{TransferEvent.Topic[2..]}60205fa360015f5260205ff3");
        _proxy = LocalServer.Proxy(_anvil.Url, async (request, pass) => _spoil(request) is { } spoilt ? await spoilt : await pass());
    }

    public ValueTask DisposeAsync()
    {
        _proxy.Dispose();
        _anvil.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task EachFaultAtEachCallEndsInAClearErrorOrTheTruth()
    {
        await using var honest = await ConnectAsync(_anvil.Url);
        var (mined, unsent) = (
            await SignAsync(honest, Tokens),
            await SignAsync(honest, Ether with { Options = PaymentOptions.None.With(PaymentOption.Nonce, "5") })
        );
        await honest.SubmitAsync(mined, Ct);
        await TestRun.UntilAsync("it is mined", async () => (await honest.TrackAsync(mined, Ct)).State == PaymentState.Confirmed);

        // Each says whether what came back is true, or at least harmless.
        Func<IChainClient, Task<bool>>[] steps =
        [
            async client => (await client.InfoAsync(Ct)).Height == 1,
            async client => (await client.BalanceAsync(Payee, Local.Coin, Ct)).Confirmed.IsZero,
            async client => (await client.TokenAsync(Token.Token!, Ct)).Decimals == 1,
            async client => Pays(await client.PlanAsync(Ether, [], Ct), Ether, 1),
            async client => Pays(await client.PlanAsync(Tokens, [], Ct), Tokens, 1),
            async client => Pays(await client.PlanReplacementAsync(new(Payer, [unsent], Cancel: false), [unsent], Ct), Ether, 5),
            async client => (await client.SubmitAsync(mined, Ct)).Refusal is null,
            async client => (await client.TrackAsync(mined, Ct)).State is not (PaymentState.Dropped or PaymentState.Failed),
            async client => !(await client.TrackAsync(unsent, Ct)).IsSettled,
            async client => (await client.FindAsync(mined.Id, [], Ct))?.Transfer.Standing.State != PaymentState.Failed,
            async client => (await client.HistoryAsync(Payee, 5, Ct)).Transfers.All(transfer => transfer.Amount.Units == 1),
        ];
        HashSet<string> stalled = [];
        foreach (var (index, step) in steps.Index())
        {
            _spoil = _ => null;
            var before = _proxy.Requests.Count;
            Assert.True(await RunAsync(step));
            foreach (
                var method in _proxy.Requests.Skip(before + (index == 0 ? 0 : 2)).Select(request => request.Method).Distinct().ToList()
            )
            {
                foreach (var (name, fault) in Faults)
                {
                    // The first two calls connect, and are spoilt for the first step only.
                    var calls = index == 0 ? 2 : 0;
                    _spoil = request => calls++ >= 2 && request.Method == method ? Task.FromResult(fault(request)) : null;
                    Assert.True(await DoubtAsync(() => RunAsync(step)), $"Step {index} went wrong when {method} gave {name}.");
                }

                if (stalled.Add(method))
                {
                    _spoil = request => request.Method == method ? new TaskCompletionSource<Response?>().Task : null;
                    Assert.True(await DoubtAsync(() => RunAsync(step, 0.04)), $"Step {index} went wrong when {method} stalled.");
                }
            }
        }

        Assert.Superset(new HashSet<string> { "eth_chainId", "eth_estimateGas", "eth_sendRawTransaction", "eth_getLogs" }, stalled);

        async Task<bool> RunAsync(Func<IChainClient, Task<bool>> step, double seconds = 60)
        {
            await using var client = await ConnectAsync(_proxy.Url, seconds);
            return client.Ledger.Name == honest.Ledger.Name && await step(client);
        }
    }

    [Theory]
    [InlineData("eth_estimateGas", "0x0", "bad-reply")]
    [InlineData("eth_estimateGas", "0x5f5e100", "fee-too-high")]
    [InlineData("eth_maxPriorityFeePerGas", "0x9184e72a000", "fee-too-high")]
    [InlineData("eth_maxPriorityFeePerGas", "0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff", "insufficient-funds")]
    [InlineData("pending", "0xffffffff", "bad-reply")]
    [InlineData("eth_chainId", "0x1", "wrong-network")]
    public async Task ANumberOutOfBoundsGetsNoTokenPaymentPlanned(string question, string answer, string code)
    {
        Answer(question, request => request.Result(answer));

        await TestRun.RefusedAsync(code, async () =>
        {
            await using var client = await ConnectAsync(_proxy.Url);
            await client.PlanAsync(Tokens, [], Ct);
        });
    }

    [Fact]
    public async Task PlansStayWithinWhatTheChainAllows()
    {
        await using var client = await ConnectAsync(_proxy.Url);
        var own = new Address((await Peers.CastAsync(["compute-address", "--nonce", "0", Anvil.FirstAddress]))[^42..]);
        await TestRun.RefusedAsync("burn-address", () => client.PlanAsync(Tokens with { To = own }, [], Ct));
        await TestRun.RefusedAsync("bad-option", () =>
            client.PlanAsync(Ether with { Options = PaymentOptions.None.With(PaymentOption.Nonce, $"{ulong.MaxValue}") }, [], Ct)
        );

        var first = await SignAsync(client, Tokens);
        Assert.Equal(Token.Zero, (await client.PlanReplacementAsync(new(Payer, [first], Cancel: false), [first], Ct)).BalanceAfter);

        Answer("eth_estimateGas", request => request.Result("0xf00000"));
        Assert.Equal(16_777_216UL, (await SignAsync(client, Ether)).Decode().Transaction.Gas);
    }

    [Fact]
    public async Task TheNodesOwnTroubleIsBlamedOnNoPaymentRowOrToken()
    {
        await using var client = await ConnectAsync(_proxy.Url);
        var signed = await SignAsync(client, Tokens);

        Answer("eth_getTransactionReceipt", request => request.Error(-32000, "transaction indexing is in progress"));
        Assert.Equal(PaymentState.Unknown, (await client.TrackAsync(signed, Ct)).State);

        Answer("eth_estimateGas", request => request.Error(-32000, "header not found"));
        await TestRun.RefusedAsync("node-error", () =>
            client.PlanBatchAsync(new(Payer, Local.Coin, [(Payee, Ether.Amount!.Value)]), [], Ct)
        );

        await client.SubmitAsync(signed, Ct);
        await TestRun.UntilAsync("it is mined", async () => await _anvil.CastAsync("nonce", Anvil.FirstAddress) == "1");
        Answer("eth_getRawTransactionByHash", request => request.Error(-32601, "not offered", status: 403));
        Assert.Equal(PaymentState.Confirmed, (await client.FindAsync(signed.Id, [], Ct))!.Transfer.Standing.State);

        var receipt = (await _anvil.CallAsync("eth_getTransactionReceipt", signed.Id)).Deserialize<Dictionary<string, object>>()!;
        receipt["logs"] = Array.Empty<int>();
        _spoil = request =>
            request.Method switch
            {
                "eth_getTransactionReceipt" => Task.FromResult<Response?>(request.Result(receipt)),
                "eth_call" => Task.FromResult<Response?>(
                    request.Error(-32005, "rate limit exceeded") with
                    {
                        Headers = "Retry-After: 0\r\n",
                    }
                ),
                _ => null,
            };
        await TestRun.RefusedAsync("node-error", () => client.TrackAsync(signed, Ct));
        receipt.Remove("status");
        await TestRun.RefusedAsync("bad-reply", () => client.TrackAsync(signed, Ct));

        // Anyone can put a contract that fails in an odd way into another's history.
        await using var other = await ConnectAsync(_proxy.Url);
        Answer("eth_call", request => request.Error(-32000, "stack underflow (0 <=> 1)"));
        Assert.Contains("Left out: 1 transfer of contracts", (await other.HistoryAsync(Payee, 5, Ct)).Limitation, StringComparison.Ordinal);
    }

    private static bool Pays(Plan plan, PaymentRequest request, ulong nonce) =>
        (plan.Effect.To, plan.Effect.Amount, plan.Effect.Claims[0]) == (Payee, request.Amount, $"{Payer.Address}#{nonce}");

    /// <summary>An error with a code and a message is always an acceptable end. Any other exception fails the test.</summary>
    private static async Task<bool> DoubtAsync(Func<Task<bool>> step)
    {
        try
        {
            return await step();
        }
        catch (SatchelException)
        {
            return true;
        }
    }

    private static Task<IChainClient> ConnectAsync(string url, double seconds = 60) =>
        EthereumClient.ConnectAsync(new Connection(Local, Endpoint.Parse(url), "") { Timeout = TimeSpan.FromSeconds(seconds) }, Ct);

    private static async Task<SignedTransaction> SignAsync(IChainClient client, PaymentRequest request)
    {
        using var keys = new SingleKey(Curve.Secp256k1, Secret.Copy(Hex.Parse(Anvil.FirstKey, "key")));
        return client.Sign(await client.PlanAsync(request, [], Ct), keys);
    }

    private void Answer(string question, Func<Request, Response> answer) =>
        _spoil = request =>
            request.Body.Contains($"\"{question}\"", StringComparison.Ordinal) ? Task.FromResult<Response?>(answer(request)) : null;
}
