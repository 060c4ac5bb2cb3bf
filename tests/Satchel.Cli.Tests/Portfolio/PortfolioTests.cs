using System.Numerics;
using System.Text.Json;
using Satchel.Wallet;

namespace Satchel.Cli.Tests;

public sealed class PortfolioTests : IDisposable
{
    private const string Usdc = "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48";

    private readonly LocalServer _prices = new(request =>
        request.Path.Split('=')[^1] switch
        {
            "ETHUSDT" => new Response(200, """{"price":"2000.10"}"""),
            "USDTUSD" => new Response(200, """{"price":"0.999"}"""),
            "USDCUSD" => new Response(200, """{"price":"0.9"}"""),
            "EURUSDT" => new Response(200, """{"price":"1.25"}"""),
            "ETHGBP" => new Response(200, """{"price":"0.00000000"}"""),
            _ => new Response(400, """{"code":-1121,"msg":"Invalid symbol."}"""),
        }
    );

    public void Dispose() => _prices.Dispose();

    [Fact]
    public async Task AnAccountIsCountedOnceAndValuedExactly()
    {
        using var dev = await OnChainAsync("1", "set", "ethereum");
        (await dev.User.PipeAsync(Anvil.FirstKey, "wallet", "import", "again", "-", "-n", "ethereum")).Exits(0);
        await dev.User.JsonAsync("network", "add", "mine", "--like", "ethereum", "--url", dev.Anvil.Url, "--symbol", "BTC");
        dev.User.Variables["SATCHEL_PASSWORD"] = null;

        var report = await ValueAsync(dev.User, "-n", "ethereum, mine");

        // 10,000 × 2,000.10 × 0.999, and 10,000 × 2,000.10 ÷ 1.25.
        var ether = Assert.Single(report.Items("holdings"));
        Assert.Equal(
            ("dev", "ETH", "10000", "100"),
            (ether.Text("owner"), ether.Text("symbol"), ether.Text("amount"), ether.Text("share"))
        );
        Assert.Equal(("19980999", false), (report.Text("total"), IsPartial(report)));
        Assert.Equal("16000800", (await ValueAsync(dev.User, "-n", "ethereum", "--in", "eur")).Text("total"));
        Assert.Null((await ValueAsync(dev.User, "-n", "ethereum", "--in", "GBP")).GetProperty("total").GetString());

        var text = (await dev.User.RunAsync("portfolio", "--prices", "binance", "--url", _prices.Url)).Exits(0).Output;
        Assert.Contains("Total 19980999.00 USD  (partial", text);
        Assert.Contains("Missing: bitcoin. SATCHEL_OFFLINE", text);
        Assert.Contains("lack of an endpoint: litecoin", text);
    }

    [Fact]
    public async Task ATokenIsPricedByItsContractAndNotByItsSymbol()
    {
        using var dev = await OnChainAsync("1", "set", "ethereum");
        var fake = await dev.PlaceAsync("Dollar");
        await dev.InvokeAsync(fake, "setSymbol(string)", "USDC");
        await dev.User.JsonAsync("token", "add", "usdc", fake, "-n", "ethereum");
        await dev.Anvil.CallAsync("anvil_setCode", Usdc, (await Solidity.ContractAsync("Dollar")).Runtime);
        await dev.InvokeAsync(Usdc, "setDecimals(uint8)", "6");
        var slot = await Peers.CastAsync("index", "address", Anvil.FirstAddress, "0");
        await dev.Anvil.CallAsync("anvil_setStorageAt", Usdc, slot, "0x" + new string('f', 64));
        await dev.Anvil.CallAsync("anvil_setBalance", Anvil.FirstAddress, "0x0");

        var report = await ValueAsync(dev.User, "-n", "ethereum");

        var digits = $"{(BigInteger.Pow(2, 256) - 1) * 9}";
        Assert.Equal((digits.Insert(digits.Length - 7, "."), true), (report.Text("total"), IsPartial(report)));
        Assert.Equal(
            [(Usdc, "USDC", "0.9"), (fake, "USDC", null)],
            report.Items("holdings").Select(held => (held.Text("token"), held.Text("symbol"), held.GetProperty("price").GetString()))
        );
    }

    [Theory]
    [InlineData("56", "unknown network", true)]
    [InlineData("11155111", "test coins have no value", false)]
    public async Task ACoinThatIsOnlyCalledEtherHasNoPrice(string id, string note, bool partial)
    {
        using var dev = await OnChainAsync(id, "add", "other", "--like", "ethereum", "--chain-id", id);

        var report = await ValueAsync(dev.User, "-n", "other");

        Assert.Equal((note, partial), (Assert.Single(report.Items("holdings")).Text("note"), IsPartial(report)));
        Assert.Empty(_prices.Requests);
    }

    [Fact]
    public async Task SourcesThatFailAreListedAndTheRestIsKept()
    {
        using var dev = await OnChainAsync("1", "set", "ethereum");
        await dev.User.JsonAsync("network", "set", "base", "--url", dev.Anvil.Url);

        // The price exchange is left at its public host, which SATCHEL_OFFLINE refuses.
        var report = await dev.User.JsonAsync("portfolio", "-n", "ethereum,base,litecoin");

        Assert.Equal(["wrong-network", "no-endpoint", "offline"], report.Items("failures").Select(failure => failure.Text("code")));
        Assert.Equal("10000", Assert.Single(report.Items("holdings")).Text("amount"));
        Assert.Null(report.GetProperty("total").GetString());
    }

    [Fact]
    public async Task ASilentNodeIsGivenUp()
    {
        using var user = new User();
        using var silent = new LocalServer(_ => new TaskCompletionSource<Response?>().Task);
        (await user.PipeAsync(Anvil.FirstKey, "wallet", "import", "key", "-", "-n", "ethereum")).Exits(0);
        await user.JsonAsync("network", "set", "ethereum", "--url", silent.Url);

        var report = await ValueAsync(user, "-n", "ethereum", "--timeout", "1");

        Assert.Equal("timeout", Assert.Single(report.Items("failures")).Text("code"));
    }

    [Fact]
    public async Task EveryBitcoinSchemeCountsButNotAKeyThatAPhraseAlreadyHas()
    {
        // BIP 84's phrase, and the key of its first address.
        using var user = new User();
        (await user.PipeAsync(string.Concat(Enumerable.Repeat("abandon ", 11)) + "about", "wallet", "restore", "phrase")).Exits(0);
        (await user.PipeAsync("KyZpNDKnfs94vbrwhJneDi77V6jF64PWPF8x5cdJb8ifgg2DUc9d", "wallet", "import", "key", "-")).Exits(0);
        var home = new Home(user.Home);

        var accounts = CountedAccounts.On(home.Networks.Get("bitcoin"), new Vault(home).List().Select(entry => entry.Wallet!), []);

        Assert.Equal((4, 3), (accounts.Count(one => one.Wallet == "phrase"), accounts.Count(one => one.Wallet == "key")));
        Assert.Single(accounts, one => one.Account.Address.Text == "bc1qcr8te4kr609gcawutmrza0j4xv80jy8z306fyu");
    }

    private static bool IsPartial(JsonElement report) => report.GetProperty("partial").GetBoolean();

    private static async Task<Developer> OnChainAsync(string id, params string[] network)
    {
        var dev = await Developer.StartAsync("--chain-id", id);
        dev.User.Options = [];
        await dev.User.JsonAsync(["network", .. network, "--url", dev.Anvil.Url]);
        return dev;
    }

    private Task<JsonElement> ValueAsync(User user, params string[] options) =>
        user.JsonAsync(["portfolio", "--prices", "binance", "--url", _prices.Url, .. options]);
}
