using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>What <c>--id</c> and offline signing promise on every chain: one payment, however often any step is repeated.</summary>
public abstract class KeyedContract(TestNetwork network)
{
    [Fact]
    public async Task AScriptThatRetriesUnderItsKeyPaysOnce()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        string[] command = ["send", payee, "1", "--id", "invoice 7", "--yes", "--wait", "--json"];
        using var killed = payer.User.Start(command);
        await payer.KillAfterAsync(killed, 1);

        // This shows the outcome to somebody, though not to the script.
        await payer.User.JsonAsync("pending", "--wait");
        using var retried = payer.User.Start(command);
        var second = (await retried.WaitAsync()).Exits(0).Json();
        var third = await payer.SendAsync(payee, "1.0", "--id", "invoice 7");

        Assert.Equal(("confirmed", "invoice 7", true), (second.Text("status"), second.Text("key"), IsRepeat(second)));
        Assert.Equal((second.Text("id"), true), (third.Text("id"), IsRepeat(third)));
        await payer.AssertSettlesAtAsync(payee, 1);
    }

    [Fact]
    public async Task AKeyNamesOneRequestAndANewKeyPaysAnew()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();

        var sent = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => payer.SendAsync(payee, "1", "--id", "a")));

        Assert.Single(sent, result => !IsRepeat(result));
        Assert.Single(sent.DistinctBy(result => result.Text("id")));
        Assert.Contains(sent[0].Text("id"), await payer.User.FailsAsync(2, "id-conflict", "send", payee, "2", "--id", "a", "--yes"));
        await payer.User.FailsAsync(2, "id-conflict", "send", network.NewAddress(), "1", "--id", "a", "--yes");
        await payer.User.FailsAsync(2, "usage", "send", payee, "1", "--id", "a", "--again", "--yes");
        await payer.User.FailsAsync(2, "bad-key-id", "send", payee, "1", "--id", "", "--yes");
        Assert.False(IsRepeat(await payer.SendAsync(payee, "1", "--id", "b")));
        await payer.AssertSettlesAtAsync(payee, 2);
    }

    [Fact]
    public async Task AListIsPaidOnceForEachKey()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        var (list, other) = (
            payer.User.Files.Write("list.csv", $"{payee},1\n{payee},0.5\n"),
            payer.User.Files.Write("other.csv", $"{payee},3\n")
        );
        Task<JsonElement> PayAsync(string key) => payer.User.JsonAsync("send", "--batch", list, "--id", key, "--yes", "--wait");

        bool[] repeats = [IsRepeat(await PayAsync("may")), IsRepeat(await PayAsync("june")), IsRepeat(await PayAsync("may"))];

        Assert.Equal([false, false, true], repeats);
        await payer.User.FailsAsync(2, "id-conflict", "send", "--batch", other, "--id", "may", "--yes");
        await payer.User.FailsAsync(2, "id-conflict", "send", payee, "1", "--id", "may", "--yes");
        await payer.AssertSettlesAtAsync(payee, 3);
    }

    [Fact]
    public async Task APaymentThatIsSignedOfflineConfirmsOnce()
    {
        using var hot = await Payer.OnAsync(network);
        using var cold = new User();
        await MoveKeysAsync(hot, cold);
        var (payee, unsigned, signed) = (network.NewAddress(), hot.User.Files["unsigned"], hot.User.Files["signed"]);
        string[] prepare = ["send", payee, "1.25", "--id", "cold", "--prepare", unsigned];

        await hot.User.FailsAsync(2, "watch-only", "send", payee, "1.25", "--yes");
        var prepared = await RunAsync(hot.User, prepare);
        Assert.Equal((prepared.Text("id"), "prepared"), ((await hot.User.JsonAsync(prepare)).Text("id"), prepared.Text("state")));
        Assert.Contains("satchel sign --transaction", (await hot.User.RunAsync("broadcast", unsigned)).Error);
        var shown = await RunAsync(cold, "sign", "--transaction", unsigned, "--out", signed, "-n", network.Name, "--yes");
        var sent = await RunAsync(hot.User, "broadcast", signed, "--wait");

        Assert.Equal("1.25", shown.Text("amount"));
        Assert.Equal(("confirmed", "1.25", payee, "cold"), (sent.Text("status"), sent.Text("amount"), sent.Text("to"), sent.Text("key")));
        Assert.True(IsRepeat(await hot.User.JsonAsync("broadcast", signed)));
        Assert.Equal(sent.Text("id"), (await hot.User.JsonAsync(prepare)).Text("id"));
        await hot.AssertSettlesAtAsync(payee, 1.25m);
    }

    private static bool IsRepeat(JsonElement result) => result.GetProperty("repeat").GetBoolean();

    private static async Task<JsonElement> RunAsync(User user, params string[] arguments)
    {
        using var process = user.Start([.. arguments, "--json"]);
        return (await process.WaitAsync()).Exits(0).Json();
    }

    /// <summary>Leaves the payer only watching, with no password, and gives the keys to a user who has no node.</summary>
    private async Task MoveKeysAsync(Payer hot, User cold)
    {
        if (network is LitecoindNetwork)
        {
            await hot.User.JsonAsync("wallet", "export", "payer", "--format", "descriptor", "--out", cold.Files["watch"]);
            await hot.User.JsonAsync("wallet", "import", "watcher", cold.Files["watch"]);
        }
        else
        {
            await hot.User.JsonAsync("wallet", "watch", "watcher", hot.Address);
        }

        await hot.User.JsonAsync("wallet", "use", "watcher");
        var wallet = Assert.Single(Directory.GetFiles(Path.Combine(hot.User.Home, "wallets"), "payer.*"));
        PrivateFile.CreateFolder(Path.Combine(cold.Home, "wallets"));
        File.Move(wallet, Path.Combine(cold.Home, "wallets", Path.GetFileName(wallet)));
        hot.User.Variables["SATCHEL_PASSWORD"] = null;
    }
}

public sealed class GroatKeyed(EmbeddedGroatNetwork network) : KeyedContract(network), IClassFixture<EmbeddedGroatNetwork>;

public sealed class EthereumKeyed(AnvilNetwork network) : KeyedContract(network), IClassFixture<AnvilNetwork>;

public sealed class BitcoinKeyed(LitecoindNetwork network) : KeyedContract(network), IClassFixture<LitecoindNetwork>;

public sealed class SolanaKeyed(LiteSvmNetwork network) : KeyedContract(network), IClassFixture<LiteSvmNetwork>;
