namespace Satchel.Cli.Tests;

public sealed class ForkTests
{
    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task APaymentThatWasLeftOpenOnAForkIsNeverSentToTheRealChain()
    {
        using var real = await Mainnet.StartAsync();
        var fork = await real.ForkAsync();
        await fork.CallAsync("evm_setAutomine", false);
        real.Use(fork.Url);
        await real.User.JsonAsync("send", _payee, "100", "--yes", "--no-wait");

        real.Use(real.Url);
        await real.User.JsonAsync("pending", "--yes");
        await real.User.JsonAsync("send", AnvilNetwork.RandomAddress(), "1", "--yes");

        Assert.Equal(0, await real.EtherOfAsync(_payee));
    }

    [Fact]
    public async Task AListThatWasRehearsedOnAForkIsStillPaid()
    {
        using var real = await Mainnet.StartAsync();
        var list = real.User.Files.Write("list.csv", $"{_payee},1\n{_payee},2\n");
        real.Use((await real.ForkAsync()).Url);
        await real.User.JsonAsync("send", "--batch", list, "--yes");

        real.Use(real.Url);
        await real.User.JsonAsync("send", "--batch", list, "--yes");

        Assert.Equal(3, await real.EtherOfAsync(_payee));
    }

    [Fact]
    public async Task AForkIsLabelledAndHasAFaucetAndKeepsEveryGuard()
    {
        using var real = await Mainnet.StartAsync();
        await real.User.FailsAsync(2, "no-faucet", "faucet", "1");
        real.Use((await real.ForkAsync()).Url);

        await real.User.JsonAsync("faucet", "5");
        var plan = (await real.User.RunAsync("send", _payee, "1", "--dry-run")).Exits(0).Output;

        Assert.Equal("10005", (await real.User.JsonAsync("balance")).Text("confirmed"));
        Assert.True((await real.User.JsonAsync("info")).GetProperty("fork").GetBoolean());
        Assert.Matches(@"(?s)ethereum \(fork\).*valid\s+there", plan);
        await real.User.FailsAsync(2, "confirmation-needed", "send", _payee, "1");
    }

    [Fact]
    public async Task EachRunOfAForkHasItsOwnKeys()
    {
        using var real = await Mainnet.StartAsync();
        foreach (var url in new[] { (await real.ForkAsync()).Url, (await real.ForkAsync()).Url, real.Url })
        {
            real.Use(url);
            Assert.False((await real.User.JsonAsync("send", _payee, "1", "--id", "rent", "--yes")).GetProperty("repeat").GetBoolean());
        }

        Assert.Equal(1, await real.EtherOfAsync(_payee));
    }

    [Fact]
    public async Task ACopyUnderAPrivateChainIdHasItsOwnKeysToo()
    {
        using var real = await Mainnet.StartAsync();
        for (var run = 0; run < 2; run++)
        {
            using var copy = await Anvil.StartAsync("--fork-url", real.Anvil.Url, "--no-storage-caching", "--chain-id", "31337");
            real.User.Options = ["-n", "anvil", "--url", copy.Url];
            Assert.False((await real.User.JsonAsync("send", _payee, "1", "--id", "rent", "--yes")).GetProperty("repeat").GetBoolean());
        }
    }

    [Fact]
    public async Task AForkThatHidesCanBeMarked()
    {
        using var real = await Mainnet.StartAsync();
        var fork = await real.ForkAsync();
        await fork.CallAsync("evm_setAutomine", false);
        real.User.Options = [];
        await real.User.JsonAsync(
            "network",
            "add",
            "rehearsal",
            "--like",
            "ethereum",
            "--chain-id",
            "1",
            "--url",
            fork.Disguise(),
            "--fork"
        );

        await real.User.JsonAsync("send", _payee, "100", "-n", "rehearsal", "--yes", "--no-wait");

        real.Use(real.Url);
        Assert.Empty((await real.User.JsonAsync("pending", "--yes")).Items("payments"));
    }

    [Fact]
    public async Task WhatWentToAForkThatHidesIsShownBeforeItIsSentElsewhere()
    {
        using var real = await Mainnet.StartAsync();
        var fork = await real.ForkAsync();
        await fork.CallAsync("evm_setAutomine", false);
        real.Use(fork.Disguise());
        var id = (await real.User.JsonAsync("send", _payee, "100", "--yes", "--no-wait")).Text("id");
        real.Use(real.Url);
        string[] other = ["send", AnvilNetwork.RandomAddress(), "1"];

        Assert.Equal(id, Assert.Single((await real.User.JsonAsync([.. other, "--dry-run"])).Items("resends")).Text("id"));
        Assert.Contains(id, await real.User.FailsAsync(1, "older-payment", [.. other, "--yes"]));
        Assert.Empty((await real.User.JsonAsync("pending")).Items("resends"));
        Assert.Contains(id, (await real.User.TypeAsync(["n"], other)).Exits(1).Error);

        await real.User.FailsAsync(2, "confirmation-needed", "forget", id);
        Assert.Equal("forgotten", (await real.User.JsonAsync("forget", id, "--yes")).Text("state"));
        var sent = await real.User.JsonAsync([.. other, "--yes"]);
        Assert.Equal("0x0", (await real.Anvil.CallAsync("eth_getTransactionByHash", sent.Text("id"))).Text("nonce"));
        Assert.Equal("dropped", (await real.User.RunAsync("tx", id, "--json")).Json().Text("state"));
        Assert.Equal(0, await real.EtherOfAsync(_payee));
    }
}
