using static Satchel.Groat.Node.Tests.Home;

namespace Satchel.Groat.Node.Tests;

public sealed class ClientTests : IDisposable
{
    private readonly Home _home = new();

    public void Dispose() => _home.Dispose();

    [Fact]
    public async Task APaymentGoesFromPlanToConfirmedBlock()
    {
        await using var client = await _home.FundedAsync();
        var plan = await PlanAsync(client, 1, 2, "4.1");
        plan.Explanation.Covers(plan.Bytes.Length);
        Assert.Equal((Address(1), Address(2), 4_100_000), (plan.Effect.From, plan.Effect.To!.Value, (int)plan.Effect.Amount.Units));
        Assert.Equal(Groats("5.899"), plan.BalanceAfter);

        var signed = await SignAsync(client, 1, 2, "4.1");
        Assert.Equal(PaymentState.Unknown, (await client.TrackAsync(signed, Ct)).State);
        Assert.Null(await client.FindAsync(signed.Id, [], Ct));
        Assert.Null((await client.SubmitAsync(signed, Ct)).Refusal);

        var standing = await client.TrackAsync(signed, Ct);
        Assert.Equal(
            (PaymentState.Confirmed, 2, 1, Groats("0.001")),
            (standing.State, standing.Height, standing.Confirmations, standing.Fee)
        );
        Assert.Equal(("5.899", "4.1"), (await BalanceAsync(client, 1), await BalanceAsync(client, 2)));
        Assert.Empty((await client.FindAsync(signed.Id, [], Ct))!.Explanation!.Warnings);
        Assert.Equal(signed.Id, _home.Chain.ReadTransaction(client.Network, signed.Raw).Id);
    }

    [Fact]
    public async Task BytesThatAreConfirmedAreAcceptedAgainAndPayOnce()
    {
        await using var client = await _home.FundedAsync();
        var signed = await PayAsync(client, 1, 2, "1");
        Assert.Null((await client.SubmitAsync(signed, Ct)).Refusal);
        Assert.Equal(("1", 2), (await BalanceAsync(client, 2), (await client.InfoAsync(Ct)).Height));
    }

    [Fact]
    public async Task APaymentIsDroppedOnlyOnceAnotherHasUsedItsNonce()
    {
        await using var client = await _home.FundedAsync();
        var first = await SignAsync(client, 1, 2, "1");
        Assert.Equal(PaymentState.Unknown, (await client.TrackAsync(first, Ct)).State);
        Assert.Equal(first.Effect.Claims, (await PayAsync(client, 1, 3, "1")).Effect.Claims);
        Assert.Equal(PaymentState.Dropped, (await client.TrackAsync(first, Ct)).State);
        Assert.Equal("nonce-used", (await client.SubmitAsync(first, Ct)).Refusal!.Code);
    }

    [Fact]
    public async Task AFutureNonceIsRefusedUntilItsTurn()
    {
        await using var client = await _home.FundedAsync();
        var second = await SignAsync(client, 1, 2, "1", nonce: 1);
        var refusal = (await client.SubmitAsync(second, Ct)).Refusal!;
        Assert.Equal("nonce-gap", refusal.Code);
        Assert.Contains("broadcast the earlier payments first", refusal.Message);
        Assert.Equal(PaymentState.Unknown, (await client.TrackAsync(second, Ct)).State);

        await PayAsync(client, 1, 3, "1");
        Assert.Null((await client.SubmitAsync(second, Ct)).Refusal);
    }

    [Fact]
    public async Task APlanLeavesAloneWhatPaymentsInFlightClaim()
    {
        await using var client = await _home.FundedAsync();
        var inFlight = await SignAsync(client, 1, 2, "6");
        var rest = await PlanAsync(client, 1, 3, null, null, inFlight);
        Assert.Equal(Groats("3.998"), rest.Effect.Amount);
        Assert.Equal("1", rest.Explanation.ValueOf("nonce"));
        await RefusedAsync("insufficient-funds", () => PlanAsync(client, 1, 3, "4", null, inFlight));
    }

    [Fact]
    public async Task MaxEmptiesTheAccount()
    {
        await using var client = await _home.FundedAsync();
        await PayAsync(client, 1, 2, null);
        Assert.Equal(("0", "9.999"), (await BalanceAsync(client, 1), await BalanceAsync(client, 2)));
    }

    [Fact]
    public async Task WhatCannotWorkIsRefusedBeforeSigning()
    {
        await using var client = await _home.FundedAsync();
        var request = new PaymentRequest(Account(1), default(AccountId).Address, Coin.Asset, Groats("1"));
        await RefusedAsync("burn-address", () => client.PlanAsync(request, [], Ct));
        await RefusedAsync("insufficient-funds", () => PlanAsync(client, 1, 2, new string('9', 40)));
        await RefusedAsync("insufficient-funds", () => client.FaucetAsync(Address(1), Groats(new string('9', 40)), Ct));
        await RefusedAsync("unsupported", () => client.TokenAsync("usdc", Ct));
        await RefusedAsync("unreachable", () =>
            _home.Chain.ConnectAsync(_home.Connection with { Endpoint = Endpoint.Parse("http://127.0.0.1:1") }, Ct)
        );
    }

    [Fact]
    public async Task APaymentIsGoodOnOneChainOnly()
    {
        using var elsewhere = new Home();
        await using var client = await _home.FundedAsync();
        await using var other = await elsewhere.FundedAsync();
        Assert.NotEqual(client.Ledger, other.Ledger);

        var refusal = (await other.SubmitAsync(await SignAsync(client, 1, 2, "1"), Ct)).Refusal!;
        Assert.Equal("bad-signature", refusal.Code);
        Assert.Contains("another Groat network", refusal.Message);
    }

    [Fact]
    public async Task HistoryListsPaymentsAndNewCoinsNewestFirst()
    {
        await using var client = await _home.FundedAsync();
        var paid = await PayAsync(client, 1, 2, "3");
        var back = await PayAsync(client, 2, 1, "1");
        var transfers = (await client.HistoryAsync(Address(1), 2, Ct)).Transfers;
        Assert.Equal([(back.Id, 1), (paid.Id, 2)], transfers.Select(transfer => (transfer.Id, (int)transfer.Standing.Confirmations!)));

        var mined = (await client.HistoryAsync(DevelopmentAccount.Id.Address, 100, Ct)).Transfers.Where(transfer => transfer.From is null);
        Assert.Equal(["50.001", "50.001", "50", "1000000000000"], mined.Select(transfer => transfer.Amount.ToDecimal()));
    }
}
