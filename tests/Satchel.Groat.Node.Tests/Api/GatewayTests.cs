using System.Text;
using Satchel.Keys;

namespace Satchel.Groat.Node.Tests;

public sealed class GatewayTests
{
    [Fact]
    public async Task ABatchIsConfirmedAndItsHistoryIsReadAcrossPages()
    {
        await using var served = await ServedNode.StartAsync();
        await using var gateway = await served.GatewayAsync();
        var payments = Enumerable.Range(0, 450).Select(nonce => served.Pay(1, (ulong)nonce)).ToList();

        var results = await gateway.SubmitAsync([.. payments, served.Pay(2, 0)], Ct);
        var block = served.Mine();
        payments.Add(served.Pay(1, 450));
        Assert.Null(await gateway.SubmitAsync(payments[^1], Ct));

        Assert.Equal([.. new string?[450], "replacement-underpriced"], results.Select(violation => violation?.Code));
        var history = await gateway.HistoryAsync(TestChain.Id(2), 1000, Ct);
        Assert.Equal(payments.Select(payment => payment.Id).Reverse(), history.Select(movement => movement.Id));
        Assert.Equal(50_000_450UL, Assert.Single(await gateway.HistoryAsync(TestChain.Id(9), 5, Ct)).Amount);
        Assert.Equal(block.ToBytes(), (await gateway.BlockAsync(1, Ct))!.ToBytes());
        Assert.Equal(449, (await gateway.ProofAsync(payments[449].Id, Ct))!.Index);
        Assert.Null(await gateway.BlockAsync(2, Ct));
    }

    [Fact]
    public async Task ManyPaymentsAreSubmittedAndTrackedAtOnce()
    {
        await using var served = await ServedNode.StartAsync();
        using var home = new Home();
        await using var client = new GroatClient(home.Connection.Network, new LedgerInfo("test", ""), await served.GatewayAsync());
        var signed = Enumerable.Range(0, 3).Select(nonce => served.Pay(1, (ulong)nonce).ToTransaction()).ToList();
        await client.SubmitAllAsync([signed[0]], Ct);
        served.Mine();
        Assert.Equal([Submission.Accepted, Submission.Accepted], await client.SubmitAllAsync(signed[..2], Ct));
        Assert.Equal(
            [PaymentState.Confirmed, PaymentState.Pending, PaymentState.Unknown],
            (await client.TrackAllAsync(signed, Ct)).Select(standing => standing.State)
        );
    }

    [Fact]
    public async Task ANodeThatAnswersAboutSomethingElseIsNotBelieved()
    {
        await using var served = await ServedNode.StartAsync();
        var (asked, other) = (served.Pay(1, 0), served.Pay(2, 1));
        served.Mine(asked, other);
        using var liar = new LocalServer(async request =>
            await JsonRpc.SendAsync(
                served.Url,
                request with
                {
                    Path = request
                        .Path.Replace($"{asked.Id}", $"{other.Id}")
                        .Replace("blocks/1", "blocks/0")
                        .Replace("blocks/7", "nothing"),
                    Body = request.Body.Replace(Hex.Encode(asked.Bytes), Hex.Encode(other.Bytes)),
                }
            )
        );
        await using var gateway = await served.GatewayAsync(liar.Url);

        Assert.Equal(other.Id, (await gateway.PaymentAsync(other.Id, Ct))!.Id);
        await RefusedAsync("bad-reply", () => gateway.PaymentAsync(asked.Id, Ct));
        await RefusedAsync("bad-reply", () => gateway.ProofAsync(asked.Id, Ct));
        await RefusedAsync("bad-reply", () => gateway.SubmitAsync(asked, Ct));
        await RefusedAsync("bad-reply", () => gateway.BlockAsync(1, Ct));
        await RefusedAsync("bad-reply", () => gateway.BlockAsync(7, Ct));
    }

    [Fact]
    public async Task NoMangledReplyCrashesTheClient()
    {
        await using var served = await ServedNode.StartAsync();
        var id = served.Mine(served.Pay(1, 0)).Payments[0].Id;
        var earnings = (await served.GetAsync($"/v1/accounts/{TestChain.Id(9)}/history")).At("confirmed.0");

        Seeded
            .Mutations(await served.Http.GetByteArrayAsync($"/v1/payments/{id}", Ct), Encoding.UTF8.GetBytes(earnings))
            .NeverCrashes(bytes => Reply.TryParse(bytes, "payment")?.ToMovement());
    }

    [Theory]
    [InlineData(false, "1", "8.9989")]
    [InlineData(true, "0", "9.9989")]
    public async Task AReplacedPaymentIsDroppedOnceItsRivalIsSixDeep(bool cancel, string payee, string payer)
    {
        await using var served = await ServedNode.StartAsync();
        await using var client = await served.Home.ConnectAsync();
        using var keys = new SingleKey(Curve.Ed25519, Secret.Copy(Home.Key(1)));
        var first = await Home.PayAsync(client, 1, 2, "1");
        var request = new Replacement(Home.Account(1), [first], cancel);

        var second = client.Sign(await client.PlanReplacementAsync(request, [first], Ct), keys);
        Assert.Null((await client.SubmitAsync(second, Ct)).Refusal);

        for (var depth = 0; depth < 6; depth++)
        {
            Assert.Equal(PaymentState.Unknown, (await client.TrackAsync(first, Ct)).State);
            served.Mine();
        }

        Assert.Equal(PaymentState.Dropped, (await client.TrackAsync(first, Ct)).State);
        Assert.Equal(6, (await client.TrackAsync(second, Ct)).Confirmations);
        Assert.Equal((payee, payer), (await Home.BalanceAsync(client, 2), await Home.BalanceAsync(client, 1)));
        await RefusedAsync("not-replaceable", () => client.PlanReplacementAsync(request, [first], Ct));
    }

    [Fact]
    public async Task FaucetsThatRaceForOneNonceEachPay()
    {
        await using var served = await ServedNode.StartAsync(faucet: true);
        await using var client = await served.Home.ConnectAsync();
        served.Running.Miner.Start(TestChain.Id(9), 1);

        await Task.WhenAll("1 1 1 1 2 3".Split(' ').Select(amount => client.FaucetAsync(Home.Address(4), Home.Groats(amount), Ct)));

        Assert.Equal("9", await Home.BalanceAsync(client, 4));
    }

    [Fact]
    public async Task WhatANodeCannotDoIsRefusedClearly()
    {
        await using var served = await ServedNode.StartAsync();
        await using var client = await served.Home.ConnectAsync();

        await RefusedAsync("no-faucet", () => client.FaucetAsync(Home.Address(4), Home.Groats("1"), Ct));
        await RefusedAsync("busy", () => EmbeddedGroat.CheckAsync(served.Home.Connection, Ct));
        await RefusedAsync("bad-url", () => served.GatewayAsync(served.Url.Replace("http", "ws")));
    }

    [Fact]
    public async Task TheAddressThatAKilledNodeLeftIsNotUsed()
    {
        await using var stranger = await ServedNode.StartAsync();
        using var home = new Home();
        await (await home.FundedAsync()).DisposeAsync();
        await File.WriteAllTextAsync(Holder.ApiPath(home.Connection.DataFolder), stranger.Url, Ct);

        await using var client = await home.ConnectAsync();

        Assert.IsType<EmbeddedGateway>(((GroatClient)client).Gateway);
    }
}
