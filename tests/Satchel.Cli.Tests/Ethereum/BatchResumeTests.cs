using System.Numerics;

namespace Satchel.Cli.Tests;

public sealed class BatchResumeTests
{
    private static readonly BigInteger OneEther = BigInteger.Pow(10, 18);

    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task RepeatingAnUnreportedAgainAfterPendingPaysNothingMore()
    {
        using var dev = await Developer.StartAsync();
        string[] command = ["send", "--batch", dev.User.Files.Write("list.csv", $"{_payee},1\n"), "--yes", "--again"];
        await dev.User.JsonAsync(command);
        (await dev.User.RunAsync(new FakeTerminal(dev.User.Variables, [], null) { Output = new BrokenWriter() }, command, Ct)).Exits(3);
        await dev.User.JsonAsync("pending");

        await dev.User.JsonAsync(command);

        Assert.Equal(2 * OneEther, await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task AReplacementThatWasBroadcastElsewhereCountsAsPaid()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        var list = dev.User.Files.Write("list.csv", $"{_payee},1\n");
        var first = (await dev.User.JsonAsync("send", "--batch", list, "--yes", "--no-wait")).Items("payments")[0];
        var bumped = await dev.User.JsonAsync("bump", first.Text("id"), "--sign-only", "--yes");
        await dev.Anvil.CallAsync("eth_sendRawTransaction", bumped.Text("raw"));
        await dev.Anvil.CallAsync("evm_mine");

        var again = await dev.User.JsonAsync("send", "--batch", list, "--yes", "--no-wait");

        Assert.Equal(bumped.Text("id"), again.Items("payments")[0].Text("id"));
    }

    [Fact]
    public async Task AListThatAnEditedCopyOvertookAtThePromptIsRefused()
    {
        using var dev = await Developer.StartAsync();
        var list = dev.User.Files.Write("list.csv", $"{_payee},1\n{_payee},2\n");
        var copy = dev.User.Files.Write("copy.csv", $"{_payee},2\n");
        var terminal = new FakeTerminal(dev.User.Variables, [], new(["y"]))
        {
            AtPrompt = () => dev.User.JsonAsync("send", "--batch", copy, "--yes").GetAwaiter().GetResult(),
        };

        Assert.Contains("line 2", (await dev.User.RunAsync(terminal, ["send", "--batch", list], Ct)).Exits(1).Error);

        Assert.Equal(2 * OneEther, await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task AListWhoseRestWasPaidByAnotherIsNotResumed()
    {
        using var dev = await Developer.StartAsync();
        var list = dev.User.Files.Write("list.csv", $"{_payee},1\n{_payee},2\n");
        var refusing = true;
        using var proxy = dev.Intercept(request =>
            !refusing || !request.Body.Contains("eth_sendRawTransaction") ? null
            : request.Body.StartsWith('[') ? new Response(400, "")
            : request.Error(-32000, "txpool is full")
        );
        Assert.NotEqual(0, (await dev.User.RunAsync("send", "--batch", list, "--yes")).ExitCode);
        refusing = false;
        await dev.User.JsonAsync("send", "--batch", dev.User.Files.Write("rest.csv", $"{_payee},2\n"), "--yes");

        await dev.User.FailsAsync(1, "batch-overlap", "send", "--batch", list, "--yes");
    }

    [Fact]
    public async Task ATokenListIsPaidAndAFailedRowIsNotTriedAgainUnasked()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        string[] command = ["send", "--batch", dev.User.Files.Write("list.csv", $"{_payee},1.5\n{_payee},2\n"), "--token", token, "--yes"];
        await dev.User.JsonAsync(command);
        Assert.Equal("3500000", await dev.UnitsAsync(token, _payee));

        await dev.Anvil.CallAsync("evm_setAutomine", false);
        await dev.User.JsonAsync([.. command, "--again", "--no-wait"]);
        await dev.Anvil.CallAsync("anvil_setCode", token, (await Solidity.ContractAsync("GasPriceOracle")).Runtime);
        await dev.Anvil.CallAsync("evm_mine");
        await dev.Anvil.CallAsync("anvil_setCode", token, (await Solidity.ContractAsync("Dollar")).Runtime);

        await dev.User.FailsAsync(1, "batch-doubt", command);
    }
}
