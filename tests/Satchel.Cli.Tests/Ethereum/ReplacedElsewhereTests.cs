namespace Satchel.Cli.Tests;

/// <summary>A key's transaction loses to a version that Satchel did not submit. The key must not take that for leave to sign anew.</summary>
public sealed class ReplacedElsewhereTests
{
    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task ACallThatAnotherWalletSpedUpStandsForItsKeyOnceItIsBroadcast()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        await dev.Anvil.CallAsync("anvil_setCode", _payee, "0x00");
        string[] write = ["eth", "write", _payee, "ping()", "--id", "once", "--yes"];
        await dev.User.JsonAsync([.. write, "--no-wait"]);
        var raw = await dev.Anvil.CastAsync(
            "mktx",
            _payee,
            "ping()",
            "--private-key",
            Anvil.FirstKey,
            "--nonce",
            "0",
            "--gas-price",
            "90gwei",
            "--priority-gas-price",
            "9gwei"
        );

        var faster = await dev.User.JsonAsync("broadcast", raw, "--no-wait");
        await dev.Anvil.CallAsync("anvil_mine");

        Assert.Equal(faster.Text("id"), (await dev.User.JsonAsync([.. write, "--no-wait"])).Text("id"));
    }

    [Fact]
    public async Task APreparedBumpThatWasSubmittedElsewhereHoldsItsKeyBack()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        string[] send = ["send", _payee, "1", "--id", "once", "--yes", "--no-wait"];
        await dev.User.JsonAsync("bump", (await dev.User.JsonAsync(send)).Text("id"), "--prepare", dev.User.Files["bump.json"]);
        var signed = await dev.User.JsonAsync("sign", "--transaction", dev.User.Files["bump.json"], "--yes");
        await dev.Anvil.CallAsync("eth_sendRawTransaction", signed.Text("raw"));
        await dev.Anvil.CallAsync("anvil_mine");

        await dev.User.FailsAsync(1, "prepared", send);

        await dev.User.JsonAsync("broadcast", signed.Text("raw"));
        Assert.Equal(signed.Text("id"), (await dev.User.JsonAsync(send)).Text("id"));
    }
}
