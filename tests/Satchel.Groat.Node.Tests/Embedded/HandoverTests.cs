using static Satchel.Groat.Node.Tests.Home;

namespace Satchel.Groat.Node.Tests;

public sealed class HandoverTests
{
    [Fact]
    public async Task ACommandThatStartsBeforeANodeNamesItsApiGoesThroughTheNode()
    {
        using var home = new Home();
        await (await home.FundedAsync()).DisposeAsync();
        Task<IChainClient>? connecting = null;

        // The node has the lock by then, and has not written its address.
        var options = new NodeOptions(home.Connection.DataFolder) { Opened = _ => connecting = home.ConnectAsync() };
        await using var node = await RunningNode.StartAsync(options, Ct);
        await using var client = await connecting!.WaitAsync(TimeSpan.FromMinutes(1), Ct);
        await PayAsync(client, 1, 2, "1");

        Assert.Equal(1, node.Node.Use(state => state.Pool.Count));
    }

    [Fact]
    public async Task AnOpenClientFollowsTheChainToANodeAndBack()
    {
        using var home = new Home();
        await using var client = await home.FundedAsync();
        var gateway = ((GroatClient)client).Gateway;
        (await home.LockAsync()).Dispose();
        Assert.Null((await gateway.StatusAsync(Ct)).Activity);

        SignedTransaction signed;
        await using (await RunningNode.StartAsync(new NodeOptions(home.Connection.DataFolder), Ct))
        {
            signed = await PayAsync(client, 1, 2, "1");
            Assert.Equal(1, (await gateway.StatusAsync(Ct)).Activity?.Pending);
            Assert.Equal(PaymentState.Pending, (await client.TrackAsync(signed, Ct)).State);
        }

        Assert.Null((await client.SubmitAsync(signed, Ct)).Refusal);
        Assert.Equal("1", await BalanceAsync(client, 2));
        Assert.Null((await gateway.StatusAsync(Ct)).Activity);
    }

    [Fact]
    public async Task WatchingTakesNoTurnUntilSomethingIsWritten()
    {
        using var home = new Home();
        await (await home.FundedAsync()).DisposeAsync();
        await using var watch = new ChainWatch(async _ => ((GroatClient)await home.ConnectAsync()).Gateway);
        var place = new ChainPlace(ChainSubject.Overview);
        var first = await watch.LookAsync(place, Ct);
        await using var other = await home.ConnectAsync();
        Assert.Equal("10", await BalanceAsync(other, 1));

        using (await home.LockAsync())
        {
            Assert.Same(first.View, (await watch.LookAsync(place, Ct).WaitAsync(TimeSpan.FromMinutes(1), Ct)).View);
        }

        var signed = await PayAsync(other, 1, 2, "1");
        Assert.Equal(signed.Id, $"{Assert.IsType<ChainOverview>((await watch.LookAsync(place, Ct)).View).Payments[0].Id}");
    }
}
