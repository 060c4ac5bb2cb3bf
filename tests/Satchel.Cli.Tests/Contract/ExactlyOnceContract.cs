namespace Satchel.Cli.Tests;

/// <summary>The promise of no double payment, with real processes that run at once or die, on every chain.</summary>
public abstract class ExactlyOnceContract(TestNetwork network)
{
    [Fact]
    public async Task TenProcessesAtOnceAllConfirm()
    {
        using var payer = await Payer.OnAsync(network);
        var payees = Enumerable.Range(0, 10).Select(_ => network.NewAddress()).ToList();

        var outcomes = await Task.WhenAll(
            payees.Select(async payee =>
            {
                using var send = payer.User.Start(["send", payee, "0.5", "--yes", "--wait", "--json"]);
                return await send.WaitAsync();
            })
        );

        Assert.All(outcomes, outcome => Assert.Equal("confirmed", outcome.Exits(0).Json().Text("status")));
        foreach (var payee in payees)
        {
            Assert.Equal(0.5m, await payer.BalanceAsync(payee));
        }
    }

    /// <summary>The journal changes when a payment is signed, when the node has it, and when it is confirmed.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task KilledAfterAChangeOfTheJournalItPaysOnce(int changes)
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        using var send = payer.User.Start(["send", payee, "1", "--yes", "--wait", "--json"]);

        await payer.KillAfterAsync(send, changes);

        // A user who saw no result runs the command again.
        if ((await send.WaitAsync()).Output == "")
        {
            Assert.True((await payer.SendAsync(payee, "1")).GetProperty("repeat").GetBoolean());
        }

        await payer.AssertSettlesAtAsync(payee, 1);
    }

    [Fact]
    public async Task AResultThatNeverReachedTheUserIsReportedAgain()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        var blind = new FakeTerminal(payer.User.Variables, [], null) { Output = new BrokenWriter() };

        (await payer.User.RunAsync(blind, ["send", payee, "1", "--yes", "--wait"], Ct)).Exits(3);
        await payer.User.FailsAsync(1, "repeat", "send", payee, "1", "--sign-only", "--yes");
        await payer.User.JsonAsync("wallet", "use", "payer");
        await payer.User.JsonAsync("wallet", "new", "other");
        Assert.Empty((await payer.User.JsonAsync("pending", "-w", "other")).Items("payments"));
        Assert.Contains("Without --again", (await payer.User.JsonAsync("send", payee, "1", "--dry-run")).Items("warnings")[^1].GetString());
        Assert.True((await payer.SendAsync(payee, "1.00")).GetProperty("repeat").GetBoolean());
        Assert.Equal(1, await payer.BalanceAsync(payee));

        await payer.User.RunAsync(blind, ["send", payee, "1", "--yes", "--wait"], Ct);
        Assert.False((await payer.SendAsync(payee, "1", "--again")).GetProperty("repeat").GetBoolean());
        await payer.AssertSettlesAtAsync(payee, 3);
    }
}
