using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>A user with a new wallet and a litecoind of their own, which mines only when told to.</summary>
internal sealed class Hodler : IDisposable
{
    private readonly EsploraFront? _esplora;
    private readonly BitcoinFront? _front;

    private Hodler(Litecoind node, string backend, BitcoinFront? front = null) =>
        (Node, _esplora, _front) = (node, backend == "esplora" ? new EsploraFront(node) : null, front);

    public BitcoinFront Front => _front!;

    public Litecoind Node { get; }

    public User User { get; } = new();

    /// <summary><paramref name="backend"/> is <c>core</c> or <c>esplora</c>.</summary>
    public static async Task<Hodler> StartAsync(string backend = "core")
    {
        var hodler = new Hodler(await Litecoind.StartAsync(), backend);
        await hodler.User.JsonAsync("wallet", "new", "me");
        hodler.User.Options =
        [
            "-n",
            "litecoin-regtest",
            "--url",
            hodler._esplora is { } esplora ? "esplora+" + esplora.Url : hodler.Node.Url,
        ];
        return hodler;
    }

    public static async Task<Hodler> StartAsync(BitcoinProfile profile)
    {
        var node = await Litecoind.StartAsync(profile == BitcoinProfile.PrunedCore ? BitcoinFront.WithoutIndexes : []);
        var hodler = new Hodler(node, "", new BitcoinFront(node, profile));
        await hodler.User.JsonAsync("wallet", "new", "me");
        hodler.User.Options = ["-n", "litecoin-regtest", "--url", hodler.Front.Url];
        return hodler;
    }

    /// <summary>Gives each amount to the scheme's next address, a block each.</summary>
    public async Task FundAsync(string scheme, params string[] amounts)
    {
        var options = User.Options;
        User.Options = [.. options[..^1], Node.Url];
        foreach (var amount in amounts)
        {
            await User.JsonAsync("faucet", amount, "--scheme", scheme);
        }

        User.Options = options;
    }

    public Task<JsonElement> SendAsync(string payee, string amount, string rate, params string[] more) =>
        User.JsonAsync(["send", payee, amount, "--fee-rate", rate, "--yes", .. more]);

    /// <summary>The fee in satoshis and the virtual size, as the node's mempool has them.</summary>
    public async Task<(long Fee, long Size)> InMempoolAsync(JsonElement sent)
    {
        var entry = await Node.CallAsync("getmempoolentry", sent.Text("id"));
        Assert.True(entry.GetProperty("bip125-replaceable").GetBoolean());
        return ((long)(entry.GetProperty("fee").GetDecimal() * 100_000_000), entry.GetProperty("vsize").GetInt64());
    }

    public Task<JsonElement> DecodedAsync(JsonElement sent) => Node.CallAsync("getrawtransaction", sent.Text("id"), true);

    public Task<long> BalanceAsync(string address) => LitecoindNetwork.BalanceAsync(Node, address);

    public async Task<(string Confirmed, string Pending)> OwnBalanceAsync(params string[] more) =>
        await User.JsonAsync(["balance", .. more]) is var balance ? (balance.Text("confirmed"), balance.Text("pending")) : default;

    public void Dispose()
    {
        _esplora?.Dispose();
        _front?.Dispose();
        Node.Dispose();
        User.Dispose();
    }
}
