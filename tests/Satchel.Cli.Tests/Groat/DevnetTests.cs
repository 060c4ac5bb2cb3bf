using System.Text;
using System.Text.Json;
using Satchel.Groat;

namespace Satchel.Cli.Tests;

public sealed class DevnetTests
{
    private const string Payee = "groat1rpg6p6hqqc9pxt8s7e9ql7h2yjx7djaq2c7uj5";

    [Fact]
    public async Task ADevnetFundsMyWalletCarriesLoadAndStopsCleanly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        using var user = new User();
        await user.JsonAsync("wallet", "new", "me");
        using var devnet = user.Start(["groat", "devnet", "--nodes", "3", "--block-time", "0.1", "--json"]);
        var nodes = (await StartedAsync(devnet)).Items("nodes");

        await user.JsonAsync("send", Payee, "7", "--yes", "--url", nodes[2].Text("api"));
        var load = await user.JsonAsync("groat", "load", "--rate", "400", "--duration", "1", "--url", nodes[1].Text("api"));

        Assert.Equal("7", (await user.JsonAsync("balance", Payee, "--url", nodes[0].Text("api"))).Text("confirmed"));
        Assert.Equal(400, load.GetProperty("confirmed").GetInt32());
        Assert.InRange(load.GetProperty("perSecond").GetDouble(), 1, 402);
        await Child.RunAsync("sh", ["-c", $"kill -TERM {devnet.Id}"]);
        (await devnet.WaitAsync()).Exits(0);
        Assert.False(Directory.Exists(nodes[0].Text("data")));
    }

    [Fact]
    public async Task AFoundedNetworkHasItsGrantsAndLoadIsPaidByTheWallet()
    {
        using var user = new User();
        await user.JsonAsync("wallet", "new", "me");
        var (me, file) = ((await user.JsonAsync("address")).Text("address"), user.Files["class.json"]);
        var founded = await user.JsonAsync(
            "groat",
            "init",
            file,
            "--name",
            "class",
            "--block-time",
            "0.1",
            "--fixed-target",
            "--fund",
            $"{me}=12.5"
        );
        await user.FailsAsync(1, "file-exists", "groat", "init", file);
        using var node = user.Start([
            "groat",
            "node",
            "--genesis",
            file,
            "--listen",
            "0",
            "--api",
            "localhost:0",
            "--mine",
            Payee,
            "--json",
        ]);
        var started = await StartedAsync(node);
        user.Options = ["--url", started.Text("api")];

        await user.JsonAsync("groat", "load", "--count", "1000", "--yes");

        Assert.Equal(founded.Text("genesis"), started.Text("genesis"));
        Assert.Equal("12.497", (await user.JsonAsync("balance")).Text("confirmed"));
        user.Options = [];
        await user.FailsAsync(2, "no-genesis", "groat", "node", "--data", user.Files["empty"], "--listen", "0", "--api", "0");
        await user.FailsAsync(1, "cannot-listen", "groat", "node", "--listen", "0", "--api", new Uri(started.Text("api")).Authority);
    }

    [Fact]
    public async Task CommandsGoThroughANodeThatHoldsTheEmbeddedChain()
    {
        using var user = new User();
        await user.JsonAsync("faucet", "3", Payee);
        using var node = user.Start(["groat", "node", "--listen", "0", "--api", "0", "--json"]);
        await StartedAsync(node);

        Assert.Equal("3", (await user.JsonAsync("balance", Payee)).Text("confirmed"));
        node.Kill();
        Assert.Equal("3", (await user.JsonAsync("balance", Payee)).Text("confirmed"));
    }

    [Fact]
    public void AGenesisFileReadsBackAndNoEditCrashesItsReader()
    {
        var genesis = new Genesis(
            GenesisFile.NewSettings("a class", 1500, false, TimeProvider.System) with
            {
                Grants = [new Grant(AccountId.Parse(Payee), 12_500_001)],
            }
        );
        var text = Encoding.UTF8.GetString(GenesisFile.Write(genesis));

        Assert.Equal(genesis.Hash, GenesisFile.Parse(text).Hash);
        Refused("newer-format", () => GenesisFile.Parse("""{"version":2}"""));
        Refused("bad-genesis", () => GenesisFile.Parse(text.Replace("halfLife", "halflife")));
        Seeded.Mutations(Encoding.UTF8.GetBytes(text)).NeverCrashes(bytes => GenesisFile.Parse(Encoding.Latin1.GetString(bytes)));
    }

    private static async Task<JsonElement> StartedAsync(Child process)
    {
        await UntilAsync("it has started", () => Task.FromResult(process.HasExited || process.Output.Contains('\n')));
        Assert.False(process.HasExited, process.Error);
        return JsonElement.Parse(process.Output.Split('\n')[0]);
    }
}
