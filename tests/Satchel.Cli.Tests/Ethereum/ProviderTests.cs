using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class ProviderTests
{
    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task ABumpedPaymentSettlesLongAfterItsStateIsGone()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        using var front = Use(dev, "publicnode");
        var first = (await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait")).Text("id");
        var second = (await dev.User.JsonAsync("bump", first, "--yes", "--no-wait")).Text("id");
        await dev.Anvil.CallAsync("anvil_mine", 2 * HostedEthereum.PublicnodeDepth);

        var pending = (await dev.User.RunAsync("pending", "--json")).Exits(0);

        Assert.Equal(
            [(first, "dropped"), (second, "confirmed")],
            pending.Json().Items("payments").Select(row => (row.Text("id"), row.Text("state")))
        );
        Assert.Equal("", pending.Error);
        await dev.User.JsonAsync("send", _payee, "2", "--yes", "--no-wait");
    }

    [Fact]
    public async Task OnPublicnodeRecentLogsAndSavedTokensAreFoundAndTheRestIsOwnedUp()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        await dev.User.JsonAsync("token", "add", "usd", token);
        await dev.Anvil.CallAsync("anvil_mine", 2 * HostedEthereum.PublicnodeDepth);
        await dev.InvokeAsync(token, "transfer(address,uint256)", _payee, "3000000");
        using var front = Use(dev, "publicnode");

        var history = await dev.User.JsonAsync("history", _payee);
        var logs = (await dev.User.RunAsync("eth", "logs", token, "--json")).Exits(1).Json();

        Assert.Equal(("3", false), (Assert.Single(history.Items("payments")).Text("amount"), history.GetProperty("complete").GetBoolean()));
        Assert.Contains("incomplete", (await dev.User.RunAsync("history", _payee, "--csv")).Exits(0).Error);
        Assert.Single(logs.Items("logs"));
        Assert.Equal(["old-state", "logs", "logs-of-any-contract", "history"], Failed(await dev.User.JsonAsync("network", "check")));
    }

    [Theory]
    [InlineData("besu")]
    [InlineData("proxyd")]
    public async Task ATokenIsPaidThroughABackendThatLags(string profile)
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        using var front = Use(dev, profile);

        await dev.User.JsonAsync("send", _payee, "2", "--token", token, "--yes");
        await dev.User.JsonAsync("send", _payee, "3", "--token", token, "--yes");

        Assert.Equal("5", (await dev.User.JsonAsync("balance", _payee, "--token", token)).Text("confirmed"));
    }

    [Fact]
    public async Task AListIsPaidWithinBasesLimitsOnBatchesAndBursts()
    {
        using var dev = await Developer.StartAsync();
        using var front = Use(dev, "base");

        await dev.User.JsonAsync(
            "send",
            "--batch",
            dev.User.Files.Write("list.csv", string.Concat(Enumerable.Repeat($"{_payee},0.5\n", 12))),
            "--yes"
        );

        Assert.Equal(6_000_000_000_000_000_000, await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task LogsThatANodeLeavesOutInSilenceAreNotCalledComplete()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        await dev.InvokeAsync(token, "transfer(address,uint256)", _payee, "1");
        using var aged = LocalServer.Proxy(dev.Anvil.Url, request => request.Method == "eth_blockNumber"
                ? request.Result($"0x{HostedEthereum.RethDepth + 50:x}")
            : request.Method == "eth_getLogs" ? request.Result(Array.Empty<int>())
            : null);
        using var front = new HostedEthereum(aged.Url, "reth");
        dev.User.Options = ["-n", "anvil", "--url", front.Url];

        var logs = (await dev.User.RunAsync("eth", "logs", token, "--from-block", "0", "--json")).Exits(1);

        Assert.False(logs.Json().GetProperty("complete").GetBoolean());
        Assert.Contains("pruned", logs.Error);
    }

    [Fact]
    public async Task ARefusalThatProvesNothingIsStillShownInItsOwnWords()
    {
        using var dev = await Developer.StartAsync();
        using var proxy = dev.Intercept(request =>
            request.Method == "eth_sendRawTransaction" ? request.Error(-32000, "sender is on a list", status: 403) : null
        );

        var sent = (await dev.User.RunAsync("send", _payee, "1", "--yes", "--timeout", "1", "--json")).Exits(3).Json();

        Assert.Equal("unknown", sent.Text("state"));
        Assert.Contains("sender is on a list", sent.Text("reason"));
    }

    private static IEnumerable<string> Failed(JsonElement check) =>
        check.Items("checks").Where(one => !one.GetProperty("ok").GetBoolean()).Select(one => one.Text("name"));

    private static HostedEthereum Use(Developer dev, string profile)
    {
        var front = new HostedEthereum(dev.Anvil.Url, profile);
        dev.User.Options = ["-n", "anvil", "--url", front.Url];
        return front;
    }
}
