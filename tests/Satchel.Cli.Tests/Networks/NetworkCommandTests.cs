namespace Satchel.Cli.Tests;

public sealed class NetworkCommandTests
{
    [Fact]
    public async Task EveryBuiltInNetworkIsListed()
    {
        using var user = new User();
        string[] names =
        [
            "groat",
            "bitcoin",
            "bitcoin-signet",
            "bitcoin-testnet4",
            "bitcoin-regtest",
            "litecoin",
            "litecoin-regtest",
            "ethereum",
            "sepolia",
            "hoodi",
            "base",
            "optimism",
            "arbitrum",
            "polygon",
            "anvil",
            "solana",
            "solana-devnet",
            "solana-testnet",
            "solana-local",
        ];

        Assert.Equal(
            names.Order(),
            (await user.JsonAsync("network", "list")).Items("networks").Select(network => network.Text("name")).Order()
        );
        Assert.Contains("Did you mean 'sepolia'", await user.FailsAsync(2, "unknown-network", "info", "-n", "sepoila"));
        Assert.False(Directory.Exists(user.Home));
    }

    [Fact]
    public async Task AnOwnNetworkIsReachedThroughVariablesThatAreNeverPrinted()
    {
        using var anvil = await Anvil.StartAsync("--chain-id", "777");
        using var proxy = LocalServer.Proxy(anvil.Url, async (request, _) =>
            await JsonRpc.SendAsync(anvil.Url, request with { Path = "/" })
        );
        using var user = new User();
        var url = proxy.Url.Replace("//", "//me:hunter22@") + "/v3/${API_KEY}";
        var env = user.Files.Write(".env", "\uFEFF# keys\r\nexport API_KEY=\"s3cret-key\"\r\n");

        var added = await user.RunAsync("network", "add", "Lab", "--like", "anvil", "--chain-id", "777", "--symbol", "LAB", "--url", url);
        await user.FailsAsync(2, "missing-variable", "info", "-n", "lab");
        var info = await user.RunAsync("info", "-n", "lab", "--env-file", env);

        Assert.Equal(
            ("/v3/s3cret-key", "Basic bWU6aHVudGVyMjI="),
            (proxy.Requests.Last().Path, proxy.Requests.Last().Headers["Authorization"])
        );
        Assert.DoesNotMatch(
            "hunter22|s3cret",
            added.Exits(0).Output + info.Exits(0).Output + (await user.RunAsync("network", "list", "--json")).Output
        );
        Assert.Equal("LAB", (await user.JsonAsync("balance", Anvil.FirstAddress, "-n", "lab", "--env-file", env)).Text("symbol"));

        await user.FailsAsync(2, "network-exists", "network", "add", "lab", "--like", "anvil", "--url", url);
        Assert.Equal("main", (await user.JsonAsync("network", "set", "lab", "--chain-id", "8453")).Text("kind"));
        await user.JsonAsync("network", "remove", "lab");
        await user.FailsAsync(2, "unknown-network", "info", "-n", "lab");
    }

    [Fact]
    public async Task OnlyTheEndpointOfABuiltInNetworkChanges()
    {
        using var user = new User();

        Assert.Equal("ws://127.0.0.1:9", (await user.JsonAsync("network", "set", "anvil", "--url", "ws://127.0.0.1:9")).Text("url"));
        await user.FailsAsync(2, "built-in-network", "network", "set", "ethereum", "--chain-id", "5");
        await user.FailsAsync(2, "bad-url", "network", "set", "anvil", "--url", "localhost:8545");
        await user.FailsAsync(2, "bad-name", "network", "add", "../x", "--like", "anvil", "--url", "http://127.0.0.1:9");
        await user.JsonAsync("network", "remove", "anvil");
        await user.FailsAsync(2, "built-in-network", "network", "remove", "anvil");
    }

    [Theory]
    [InlineData("{\"version\":3,\"networks\":7}", "newer-format")]
    [InlineData("{\"version\":1,\"networks\":{\"x\":null}}", "damaged-settings")]
    [InlineData("{\"version\":1,\"netw", "damaged-settings")]
    [InlineData("", "damaged-settings")]
    public async Task SettingsThatCannotBeReadAreLeftAlone(string content, string code)
    {
        using var user = new User();
        Directory.CreateDirectory(user.Home);
        var path = user.Files.Write("home/settings.json", content);

        await user.FailsAsync(1, code, "network", "set", "anvil", "--url", "http://127.0.0.1:9");

        Assert.Equal(content, File.ReadAllText(path));
    }
}
