using Satchel.Groat.Node;

namespace Satchel.Cli.Tests;

public sealed class GroatReplacementTests
{
    [Theory]
    [InlineData("bump", "1", "8.9989")]
    [InlineData("cancel", "0", "9.9989")]
    public async Task APaymentThatWaitsForAMinerIsReplaced(string command, string payeeHolds, string payerHolds)
    {
        using var folder = new TempFolder();
        using var user = new User();
        var genesis = new Satchel.Groat.Genesis(EmbeddedGroat.NewGenesis(TimeProvider.System).Settings with { BlockTime = 100 });
        var options = new NodeOptions(folder.Path)
        {
            Genesis = genesis,
            Mine = default(Satchel.Groat.AccountId),
            Threads = 1,
        };
        await using var node = await RunningNode.StartAsync(options, Ct);
        var payee = new string('7', 64);
        await user.JsonAsync("wallet", "new", "payer");
        user.Options = ["-n", "groat", "--url", $"{node.Api.Url}"];
        await user.JsonAsync("faucet", "10");
        node.Miner.Stop();

        var id = (await user.RunAsync("send", payee, "1", "--yes", "--no-wait", "--json")).Json().Text("id");
        var replacement = (await user.RunAsync(command, id, "--yes", "--no-wait", "--json")).Json().Text("id");

        Assert.NotEqual(id, replacement);
        Assert.Equal(replacement, node.Node.Use(state => Assert.Single(state.Pool.Payments)).Id.ToString());
        node.Miner.Start(default, 1);
        Assert.Equal(0, (await user.JsonAsync("pending", "--wait")).GetProperty("open").GetInt32());
        Assert.Equal(payeeHolds, (await user.JsonAsync("balance", payee)).Text("confirmed"));
        Assert.Equal(payerHolds, (await user.JsonAsync("balance")).Text("confirmed"));
    }
}
