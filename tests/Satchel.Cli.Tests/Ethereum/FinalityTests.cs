using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class FinalityTests
{
    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Theory]
    [InlineData("tx")]
    [InlineData("history")]
    [InlineData("pending")]
    [InlineData("list")]
    public async Task APaymentThatAReorganisationRemovedIsNoticedAndPaidOnce(string command)
    {
        using var real = await Mainnet.StartAsync();
        string[] pay = ["send", "--batch", real.User.Files.Write("list.csv", $"{_payee},1\n"), "--yes"];
        var id = (await real.User.JsonAsync(pay)).Items("payments")[0].Text("id");
        await real.Anvil.CallAsync("anvil_reorg", 1, Array.Empty<object>());
        Assert.Equal(0, await real.EtherOfAsync(_payee));

        switch (command)
        {
            case "tx":
                Assert.Equal("unknown", (await real.User.RunAsync("tx", id, "--json")).Json().Text("state"));
                break;
            case "history":
                Assert.Equal("unknown", Assert.Single((await real.User.JsonAsync("history")).Items("payments")).Text("state"));
                break;
        }

        await real.User.JsonAsync(command == "list" ? pay : ["pending", "--wait"]);
        Assert.Equal(1, await real.EtherOfAsync(_payee));
        Assert.Equal(id, (await real.User.JsonAsync(pay)).Items("payments")[0].Text("id"));
    }

    [Fact]
    public async Task AnOlderPaymentThatGoesAlongIsNamedInThePlanAndTheResult()
    {
        using var real = await Mainnet.StartAsync();
        var id = (await real.User.JsonAsync("send", _payee, "1", "--yes")).Text("id");
        await real.Anvil.CallAsync("anvil_reorg", 1, Array.Empty<object>());

        Assert.Matches($"Also sends.*{id}", (await real.User.RunAsync("send", _payee, "2", "--dry-run")).Exits(0).Output);
        Assert.Equal(0, await real.EtherOfAsync(_payee));
        Assert.Equal(id, Assert.Single((await real.User.JsonAsync("send", _payee, "2", "--yes")).Items("resends")).Text("id"));
        Assert.Equal(3, await real.EtherOfAsync(_payee));
    }

    [Fact]
    public async Task RevertingASnapshotOfADevelopmentNodeGetsRidOfItsPayments()
    {
        using var dev = await Developer.StartAsync();
        await dev.Anvil.CallAsync("anvil_mine");
        var snapshot = await dev.Anvil.CallAsync("evm_snapshot");
        await dev.User.JsonAsync("send", _payee, "1", "--yes");
        await dev.Anvil.CallAsync("evm_revert", snapshot);

        await dev.User.JsonAsync("send", _payee, "2", "--yes");

        Assert.Equal(2_000_000_000_000_000_000, await dev.Anvil.BalanceAsync(_payee));
    }

    /// <summary>With one slot to an epoch, anvil's finalized block is two behind its newest.</summary>
    [Theory]
    [InlineData("2", false)]
    [InlineData("final", true)]
    public async Task AWaitGoesAsDeepAsWasAsked(string depth, bool isFinal)
    {
        using var real = await Mainnet.StartAsync("--slots-in-an-epoch", "1");
        string[] send = ["send", _payee, "1", "--id", "deep", "--yes"];
        Assert.False(IsFinal(await real.User.JsonAsync(send)));
        await real.Anvil.CallAsync("anvil_mine", isFinal ? 1 : 0);
        var looks = 0;
        real.Answer = request =>
        {
            if (request.Body.Contains("finalized", StringComparison.Ordinal) && ++looks == 4)
            {
                real.Anvil.CallAsync("anvil_mine").GetAwaiter().GetResult();
            }

            return null;
        };

        var deep = await real.User.JsonAsync([.. send, "--confirmations", depth]);

        Assert.Equal((isFinal, isFinal ? 3 : 2), (IsFinal(deep), deep.GetProperty("confirmations").GetInt32()));
        await real.User.FailsAsync(2, "usage", [.. send, "--confirmations", "0"]);
    }

    [Fact]
    public async Task BroadcastThroughANodeWithNoHistoryLeavesAConfirmedPaymentConfirmed()
    {
        using var real = await Mainnet.StartAsync();
        var signed = await real.User.JsonAsync("send", _payee, "1", "--sign-only", "--yes");
        await real.User.JsonAsync("broadcast", signed.Text("raw"));
        await real.Anvil.CallAsync("anvil_mine", 3);
        real.Answer = request =>
            request.Method switch
            {
                "eth_getTransactionReceipt" or "eth_getTransactionByHash" => request.Result(null),
                "eth_sendRawTransaction" => request.Error(-32000, "insufficient funds for gas * price + value"),
                _ => null,
            };

        await real.User.RunAsync("broadcast", signed.Text("raw"), "--no-wait");

        Assert.Equal("confirmed", (await real.User.RunAsync("tx", signed.Text("id"), "--json")).Json().Text("state"));
    }

    [Fact]
    public async Task AnErrorAboutTheFinalizedBlockMakesNothingFinal()
    {
        using var real = await Mainnet.StartAsync();
        var id = (await real.User.JsonAsync("send", _payee, "1", "--yes")).Text("id");
        real.Answer = request =>
            request.Method == "eth_blockNumber" ? request.Result("0x1000")
            : request.Body.Contains("finalized", StringComparison.Ordinal) ? request.Error(-32603, "internal error")
            : null;

        Assert.False(IsFinal(await real.User.JsonAsync("tx", id)));
    }

    private static bool IsFinal(JsonElement payment) => payment.GetProperty("final").GetBoolean();
}
