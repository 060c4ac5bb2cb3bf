using System.Globalization;
using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>A user with a new wallet that holds ten coins on a test network.</summary>
internal sealed class Payer(TestNetwork network) : IDisposable
{
    public User User { get; } = new();

    public string Address { get; private set; } = "";

    public static async Task<Payer> OnAsync(TestNetwork network)
    {
        await network.ReadyAsync();
        var payer = new Payer(network);
        await payer.User.JsonAsync("wallet", "new", "payer");
        payer.Connect(null);
        payer.User.Options = network.FaucetUrl is { } faucet ? ["-n", network.Name, "--url", faucet] : payer.User.Options;
        payer.Address = (await payer.User.JsonAsync("faucet", "10")).Text("address");
        payer.Connect(null);
        return payer;
    }

    public static decimal Number(JsonElement json, string name) => decimal.Parse(json.Text(name), CultureInfo.InvariantCulture);

    /// <summary>Sends later commands through a proxy, or for null straight to the peer.</summary>
    public void Connect(LocalServer? proxy) =>
        User.Options = network.Url is null
            ? ["-n", network.Name]
            : ["-n", network.Name, "--url", network.UrlOption(proxy?.Url ?? network.Url)];

    /// <summary>Pays and waits for the confirmation.</summary>
    public Task<JsonElement> SendAsync(string payee, string amount, params string[] more) =>
        User.JsonAsync(["send", payee, amount, "--yes", "--wait", .. more]);

    /// <summary>An address's balance, on which Satchel and the peer's own tools must agree. With none, the wallet's.</summary>
    public async Task<decimal> BalanceAsync(string? address = null)
    {
        var balance = Number(await User.JsonAsync(address is null ? ["balance"] : ["balance", address]), "confirmed");
        if (address is not null && await network.PeerBalanceAsync(address) is { } units)
        {
            Assert.Equal((decimal)units / (decimal)System.Numerics.BigInteger.Pow(10, network.Decimals), balance);
        }

        return balance;
    }

    /// <summary>Asserts that <c>pending</c> settles everything, and that the payee then holds exactly this much.</summary>
    public async Task AssertSettlesAtAsync(string payee, decimal amount)
    {
        Assert.Equal(0, (await User.JsonAsync("pending", "--wait")).GetProperty("open").GetInt32());
        Assert.Equal(amount, await BalanceAsync(payee));
    }

    /// <summary>Kills a command once the journal has had this many changes, unless it ends first.</summary>
    public async Task KillAfterAsync(Child send, int changes)
    {
        var folder = Path.Combine(User.Home, "journal");
        await Task.Factory.StartNew(
            () =>
                SpinWait.SpinUntil(() =>
                    send.HasExited || (Directory.Exists(folder) && Directory.GetFiles(folder, "*.log").Any(log => Revision(log) >= changes))
                ),
            Ct,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        send.Kill();

        static long Revision(string path)
        {
            using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return reader.ReadToEnd().Split(' ') is [_, _, var revision, ..] ? long.Parse(revision, CultureInfo.InvariantCulture) : 0;
        }
    }

    public void Dispose() => User.Dispose();
}
