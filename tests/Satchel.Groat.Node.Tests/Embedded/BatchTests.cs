using Satchel.Keys;
using static Satchel.Groat.Node.Tests.Home;

namespace Satchel.Groat.Node.Tests;

public sealed class BatchTests : IDisposable
{
    private readonly Home _home = new();

    public void Dispose() => _home.Dispose();

    [Fact]
    public async Task AWindowIsOneBlockAndPaysOnceHoweverOftenItIsSent()
    {
        await using var client = await _home.FundedAsync();
        var signed = await SignAllAsync(client, Rows(50, "0.1"));
        Assert.All(await client.SubmitAllAsync([.. signed, signed[0]], Ct), answer => Assert.Null(answer!.Refusal));
        Assert.All(await client.SubmitAllAsync(signed, Ct), answer => Assert.Null(answer!.Refusal));
        Assert.All(await client.TrackAllAsync(signed, Ct), standing =>
            Assert.Equal((PaymentState.Confirmed, 2), (standing.State, standing.Height))
        );
        Assert.Equal(("4.95", "5", 2), (await BalanceAsync(client, 1), await BalanceAsync(client, 2), (await client.InfoAsync(Ct)).Height));
    }

    [Fact]
    public async Task RowsGoAroundAPaymentInFlightAndAreJudgedOneByOne()
    {
        await using var client = await _home.FundedAsync();
        var (rival, held) = (await SignAsync(client, 1, 3, "1"), await SignAsync(client, 1, 3, "1", nonce: 1));
        var signed = await SignAllAsync(client, Rows(2, "1"), held);
        Assert.Equal([null, Rule.NonceGap], (await client.SubmitAllAsync(signed, Ct)).Select(answer => answer!.Refusal?.Code));
        Assert.Equal(
            [PaymentState.Dropped, PaymentState.Confirmed, PaymentState.Unknown],
            (await client.TrackAllAsync([rival, .. signed], Ct)).Select(standing => standing.State)
        );
    }

    [Fact]
    public async Task FundsAreCheckedForAllRowsAndPayeesForEach()
    {
        await using var client = await _home.FundedAsync();
        Assert.True((await client.PlanBatchAsync(Rows(10, "0.999"), [], Ct)).Transactions[^1].Plan.BalanceAfter.IsZero);
        var error = await Assert.ThrowsAsync<SatchelException>(() => client.PlanBatchAsync(Rows(10, "0.999001"), [], Ct));
        Assert.Equal("insufficient-funds", error.Code);

        Core.BatchRequest To(Address payee) => new(Account(1), Coin.Asset, [(Address(2), Groats("1")), (payee, Groats("1"))]);
        Assert.Equal(1, Assert.Single((await client.PlanBatchAsync(To(default(AccountId).Address), [], Ct)).Refusals).Row);
        Assert.Equal(1, Assert.Single((await client.PlanBatchAsync(To(Address(1)), [], Ct)).Warnings).Row);
    }

    private static Core.BatchRequest Rows(int count, string each) =>
        new(Account(1), Coin.Asset, [.. Enumerable.Repeat((Address(2), Groats(each)), count)]);

    private static async Task<List<SignedTransaction>> SignAllAsync(
        IChainClient client,
        Core.BatchRequest request,
        params SignedTransaction[] inFlight
    )
    {
        using var keys = new SingleKey(Curve.Ed25519, Secret.Copy(Key(1)));
        return [.. (await client.PlanBatchAsync(request, inFlight, Ct)).Transactions.Select(planned => client.Sign(planned.Plan, keys))];
    }
}
