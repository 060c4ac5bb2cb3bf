using System.Numerics;
using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class NonceTests
{
    private static readonly BigInteger OneEther = BigInteger.Pow(10, 18);

    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task ABumpRaisesCapAndTipAndOnlyItIsMined()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        var first = await dev.User.JsonAsync("send", _payee, "1", "--index", "3", "--yes", "--no-wait");
        var before = await dev.OnChainAsync(first);

        var second = await dev.User.JsonAsync("bump", first.Text("id"), "--yes", "--no-wait");
        var after = await dev.OnChainAsync(second);
        var third = await dev.User.JsonAsync("bump", first.Text("id"), "--yes", "--no-wait");
        await dev.Anvil.CallAsync("evm_mine");

        Assert.All((string[])["maxFeePerGas", "maxPriorityFeePerGas"], part =>
            Assert.True(Number(after, part) * 100 >= Number(before, part) * 110)
        );
        Assert.Equal(
            [(first.Text("id"), "dropped"), (second.Text("id"), "dropped"), (third.Text("id"), "confirmed")],
            await PendingAsync(dev)
        );
        Assert.Equal(OneEther, await dev.Anvil.BalanceAsync(_payee));
        Assert.Contains("too late", await dev.User.FailsAsync(1, "not-replaceable", "cancel", first.Text("id"), "--yes"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task EitherACancellationOrItsTargetWins(bool cancellationWins)
    {
        using var dev = await Developer.StartAsync("--no-mining");
        var payment = await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        var raw = (await dev.Anvil.CallAsync("eth_getRawTransactionByHash", payment.Text("id"))).GetString();
        await dev.User.JsonAsync("cancel", payment.Text("id"), "--yes", "--no-wait");
        if (!cancellationWins)
        {
            // A block's maker who never heard of the cancellation.
            await dev.Anvil.CallAsync("anvil_dropAllTransactions");
            await dev.Anvil.CallAsync("eth_sendRawTransaction", raw);
        }

        await dev.Anvil.CallAsync("evm_mine");
        Assert.Equal(cancellationWins ? 0 : OneEther, await dev.Anvil.BalanceAsync(_payee));

        // The user believes it cancelled, and pays anew.
        var again = await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        await dev.Anvil.CallAsync("evm_mine");
        Assert.Equal(!cancellationWins, again.GetProperty("repeat").GetBoolean());
        Assert.Equal(OneEther, await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task ACancellationThatIsShownToHaveLostLeavesItsPaymentUnseen()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        var payment = await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");

        // The node takes the cancellation, and mines the payment before passing it on.
        using var proxy = LocalServer.Proxy(dev.Anvil.Url, async (request, pass) =>
        {
            if (request.Method != "eth_sendRawTransaction")
            {
                return await pass();
            }

            await dev.Anvil.CallAsync("evm_mine");
            return request.Error(-32000, "already known");
        });
        dev.User.Options = ["-n", "anvil", "--url", proxy.Url];
        var cancellation = (await dev.User.RunAsync("cancel", payment.Text("id"), "--yes", "--json")).Exits(1).Json();
        var again = await dev.User.JsonAsync("send", _payee, "1", "--yes");

        Assert.Contains("too late", cancellation.Text("reason"));
        Assert.Equal(
            (payment.Text("id"), "confirmed", true),
            (again.Text("id"), again.Text("status"), again.GetProperty("repeat").GetBoolean())
        );
        Assert.Equal(OneEther, await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task ABumpThatIsOnlySignedTellsNothingOfItsPayment()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        using var interrupt = new CancellationTokenSource();
        using var proxy = dev.Intercept(request =>
        {
            if (request.Method == "eth_getTransactionByHash")
            {
                interrupt.Cancel();
            }

            return null;
        });
        var first = await dev.User.RunAsync(
            new FakeTerminal(dev.User.Variables, [], null),
            ["send", _payee, "1", "--yes", "--json"],
            interrupt.Token
        );
        var id = first.Exits(3).Json().Text("id");

        await dev.User.JsonAsync("bump", id, "--yes", "--sign-only");

        Assert.Equal(id, (await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait")).Text("id"));
    }

    [Fact]
    public async Task AWaitingSendFollowsItsBumpAndFailsOnItsCancellation()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        foreach (var (command, exitCode, status) in new[] { ("bump", 0, "confirmed"), ("cancel", 1, "failed") })
        {
            var send = dev.User.RunAsync("send", _payee, "1", "--yes", "--json");
            string? id = null;
            await UntilAsync("it is pending", async () =>
                (id = (await PendingAsync(dev)).FirstOrDefault(entry => entry.State == "pending").Id) is not null
            );

            await dev.User.JsonAsync(command, id!, "--yes", "--no-wait");
            await dev.Anvil.CallAsync("evm_mine");

            Assert.Equal(status, (await send).Exits(exitCode).Json().Text("status"));
        }

        Assert.Equal(OneEther, await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task GapsAreShownAndFilled()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        var dropped = await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        await dev.User.JsonAsync("send", _payee, "2", "--nonce", "3", "--yes", "--no-wait");
        await dev.Anvil.CastAsync("send", "--async", "--nonce", "5", "--value", "4ether", "--private-key", Anvil.FirstKey, _payee);
        await dev.Anvil.CallAsync("anvil_dropTransaction", dropped.Text("id"));

        var report = await dev.User.JsonAsync("eth", "nonces");
        Assert.Equal([1, 2, 4], report.Items("gaps").Select(nonce => nonce.GetInt32()));
        Assert.Equal([0], report.Items("lost").Select(nonce => nonce.GetInt32()));
        Assert.Equal([0, 3], report.Items("journalled").Select(entry => entry.GetProperty("nonce").GetInt32()));
        await dev.User.FailsAsync(2, "confirmation-needed", "eth", "nonces", "--fill");

        await dev.Anvil.CallAsync("evm_setIntervalMining", 1);
        Assert.Contains("nonce 0-2, 4", (await dev.User.TypeAsync(["y", "y"], "eth", "nonces")).Exits(0).Output);
        await UntilAsync("all six are mined", async () => await dev.Anvil.CastAsync("nonce", Anvil.FirstAddress) == "6");
        Assert.Equal(7 * OneEther, await dev.Anvil.BalanceAsync(_payee));
    }

    private static long Number(JsonElement transaction, string name) => Convert.ToInt64(transaction.Text(name), 16);

    private static async Task<List<(string Id, string State)>> PendingAsync(Developer dev) =>
        [.. (await dev.User.JsonAsync("pending")).Items("payments").Select(payment => (payment.Text("id"), payment.Text("state")))];
}
