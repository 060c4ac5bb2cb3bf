using System.Text.Json;
using Satchel.Keys;

namespace Satchel.Ethereum.Tests;

public sealed class BatchTests : IAsyncLifetime
{
    private static readonly Network Local = new EthereumChain().Networks.Single(network => network.Name == "anvil");
    private static readonly Account Payer = new(
        new Address(Anvil.FirstAddress),
        Secp256k1.PublicKey(Hex.Parse(Anvil.FirstKey, "key")),
        new Scheme("ethereum", null, "tests"),
        0,
        null
    );

    private Anvil _anvil = null!;

    public async ValueTask InitializeAsync() => _anvil = await Anvil.StartAsync();

    public ValueTask DisposeAsync()
    {
        _anvil.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData(100)]
    [InlineData(10)]
    [InlineData(0)]
    public async Task EveryRowIsPaidWhateverBatchesTheNodeTakes(int most)
    {
        using var proxy = LocalServer.Proxy(_anvil.Url, request => SizeOf(request) > most ? new Response(413, "too large") : null);
        await using var client = await ConnectAsync(proxy.Url);
        await PayAsync(client, Ether([.. Enumerable.Range(1, most + 20).Select(row => (Payee(row % 2), "0.5"))]));
        Assert.Equal(Amount.Parse("0.5", Local.Coin).Units * (most + 20) / 2, await _anvil.BalanceAsync(Payee(1).Text));
        Assert.InRange(proxy.Requests.Max(SizeOf), most, 100);
    }

    [Fact]
    public async Task AWebSocketPaysWithoutBatches()
    {
        await using var client = await ConnectAsync(_anvil.Url.Replace("http", "ws", StringComparison.Ordinal));
        await PayAsync(client, Ether((Payee(1), "1"), (Payee(1), "1")));
        Assert.Equal(2_000_000_000_000_000_000, await _anvil.BalanceAsync(Payee(1).Text));
    }

    [Fact]
    public async Task AllBadRowsAreRefusedAndDoubtfulOnesWarnedOf()
    {
        await using var client = await ConnectAsync(_anvil.Url);
        await _anvil.CallAsync("anvil_setCode", Payee(1).Text, "0x5f5ffd");
        await _anvil.CallAsync("anvil_setCode", Payee(2).Text, "0x00");
        var third = new Address((await Peers.CastAsync(["compute-address", "--nonce", "3", Anvil.FirstAddress]))[^42..]);
        var bad = await client.PlanBatchAsync(Ether((third, "1"), (Payee(3), "1"), (EthereumAddress.Zero, "1"), (Payee(1), "1")), [], Ct);
        Assert.Equal([0, 2, 3], bad.Refusals.Select(refusal => refusal.Row));
        Assert.Contains("a later row would use", bad.Refusals[0].Reason, StringComparison.Ordinal);

        var doubtful = await client.PlanBatchAsync(Ether((third, "1"), (Payee(3), "1"), (Payee(2), "1")), [], Ct);
        Assert.Empty(doubtful.Refusals);
        Assert.Equal([0, 2], doubtful.Warnings.Select(warning => warning.Row));
    }

    [Fact]
    public async Task TheTotalMustLeaveRoomForAllFees()
    {
        await using var client = await ConnectAsync(_anvil.Url);
        var error = await Assert.ThrowsAsync<SatchelException>(() =>
            client.PlanBatchAsync(Ether((Payee(1), "5000"), (Payee(2), "5000")), [], Ct)
        );
        Assert.Equal("insufficient-funds", error.Code);
    }

    [Fact]
    public async Task NoncesInFlightAreSkippedAndOnlyARivalProvesADrop()
    {
        await using var client = await ConnectAsync(_anvil.Url);
        var first = await SignAsync(client, Ether((Payee(1), "1"), (Payee(2), "1"), (Payee(3), "1"), (Payee(4), "1")));
        var second = await SignAsync(client, Ether((Payee(5), "1"), (Payee(6), "1")), first[1]);
        Assert.Equal([0UL, 2UL], second.Select(signed => signed.Decode().Transaction.Nonce));
        await client.SubmitAllAsync([second[0], first[2]], Ct);
        await TestRun.UntilAsync("it is mined", async () => (await client.TrackAsync(second[0], Ct)).State == PaymentState.Confirmed);
        Assert.Equal(
            [PaymentState.Dropped, PaymentState.Unknown, PaymentState.Pending, PaymentState.Unknown, PaymentState.Confirmed],
            (await client.TrackAllAsync([.. first, second[0]], Ct)).Select(standing => standing.State)
        );
    }

    [Fact]
    public async Task ASubmissionWhoseAnswerIsLostIsInDoubt()
    {
        using var proxy = LocalServer.Proxy(_anvil.Url, async (request, pass) =>
            await pass() is var answer && request.Body.Contains("eth_sendRaw", StringComparison.Ordinal) ? null : answer
        );
        await using var client = await ConnectAsync(proxy.Url);
        Assert.Equal([null, null], await client.SubmitAllAsync(await SignAsync(client, Ether((Payee(1), "1"), (Payee(2), "1"))), Ct));
    }

    [Fact]
    public async Task ATokenThatAnswersFalseForOnePayeeRefusesThatRow()
    {
        // Returns the low byte of its first argument: 0x66 as the payer's balance, and true or false for the payees below.
        await _anvil.CallAsync("anvil_setCode", Payee(9).Text, "0x60043560ff165f5260205ff3");
        await using var client = await ConnectAsync(_anvil.Url);
        var token = new Asset("T", 0) { Token = Payee(9).Text };
        BatchRequest Tokens(int each, params int[] payees) =>
            new(Payer, token, [.. payees.Select(payee => (Payee(payee), token.FromUnits(each)))]);

        var refusal = Assert.Single((await client.PlanBatchAsync(Tokens(1, 1, 0, 1), [], Ct)).Refusals);
        Assert.Equal((1, true), (refusal.Row, refusal.Reason.Contains("answers false", StringComparison.Ordinal)));
        Assert.Equal(token.Zero, (await client.PlanBatchAsync(Tokens(0x33, 1, 1), [], Ct)).Transactions[1].Plan.BalanceAfter);
        Assert.Equal(
            "insufficient-funds",
            (await Assert.ThrowsAsync<SatchelException>(() => client.PlanBatchAsync(Tokens(0x34, 1, 1), [], Ct))).Code
        );

        // It moves nothing, though its receipts say success.
        var signed = await SignAsync(client, Tokens(1, 1, 1));
        await client.SubmitAllAsync(signed, Ct);
        await TestRun.UntilAsync("both fail", async () =>
            (await client.TrackAllAsync(signed, Ct)).All(standing => standing.State == PaymentState.Failed)
        );
    }

    private static int SizeOf(Request request) => request.Body.StartsWith('[') ? JsonElement.Parse(request.Body).GetArrayLength() : 0;

    private static Address Payee(int number) => EthereumAddress.FromBytes([.. Enumerable.Repeat((byte)0x77, 19), (byte)number]);

    private static BatchRequest Ether(params (Address To, string Amount)[] rows) =>
        new(Payer, Local.Coin, [.. rows.Select(row => (row.To, Amount.Parse(row.Amount, Local.Coin)))]);

    private static Task<IChainClient> ConnectAsync(string url) =>
        EthereumClient.ConnectAsync(new Connection(Local, Endpoint.Parse(url), ""), Ct);

    private static async Task<List<SignedTransaction>> SignAsync(
        IChainClient client,
        BatchRequest request,
        params SignedTransaction[] inFlight
    )
    {
        using var keys = new SingleKey(Curve.Secp256k1, Secret.Copy(Hex.Parse(Anvil.FirstKey, "key")));
        return [.. (await client.PlanBatchAsync(request, inFlight, Ct)).Transactions.Select(planned => client.Sign(planned.Plan, keys))];
    }

    private static async Task PayAsync(IChainClient client, BatchRequest request)
    {
        var signed = await SignAsync(client, request);
        Assert.Equal(request.Rows.Select(_ => Submission.Accepted), await client.SubmitAllAsync(signed, Ct));
        await TestRun.UntilAsync("all confirm", async () =>
            (await client.TrackAllAsync(signed, Ct)).All(standing => standing.State == PaymentState.Confirmed)
        );
    }
}
