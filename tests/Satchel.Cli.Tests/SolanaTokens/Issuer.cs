using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>A user with a Solana cluster of their own and ten SOL, and <c>@solana/spl-token</c> as a witness.</summary>
internal sealed class Issuer : IDisposable
{
    public const string Payee = "HAgk14JpMQLgt6rVgv7cBQFJWFto5Dqxi472uT3DKpqk";
    public const string TokenProgram = "TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA";
    public const string Token2022Program = "TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb";

    private readonly HashSet<string> _swallowed = [];

    private Issuer(LiteSvm svm) => Svm = svm;

    public LiteSvm Svm { get; }

    public User User { get; } = new();

    public string Address { get; private set; } = "";

    public static async Task<Issuer> StartAsync()
    {
        var issuer = new Issuer(await LiteSvm.StartAsync());
        await issuer.User.AddAnvilWalletAsync();
        issuer.Use(issuer.Svm.Url);
        issuer.Address = (await issuer.User.JsonAsync("address")).Text("address");
        await issuer.Svm.AirdropAsync(issuer.Address, 10_000_000_000);
        return issuer;
    }

    /// <summary>A token with two decimals, of which the user holds 100.</summary>
    public async Task<string> TokenAsync(params string[] options)
    {
        var mint = (await User.JsonAsync(["sol", "token", "create", "--decimals", "2", .. options])).Text("mint");
        await User.JsonAsync("sol", "token", "mint", mint, "100");
        return mint;
    }

    /// <summary>The mint, and each owner's associated account, as spl-token reads them.</summary>
    public Task<JsonElement> ReadAsync(string mint, params string[] owners) =>
        Peers.OracleAsync(
            "spl-token",
            new
            {
                ask = "read",
                url = Svm.Url,
                mint,
                owners,
            }
        );

    /// <summary>Has spl-token make one mint of each kind, of which the user holds 100.</summary>
    public Task<JsonElement> ReceiveAsync(params string[] kinds) =>
        Peers.OracleAsync(
            "spl-token",
            new
            {
                ask = "issue",
                url = Svm.Url,
                holder = Address,
                kinds,
            }
        );

    /// <summary>Presses Ctrl-C once the command has submitted, and returns what it printed. The transaction stays swallowed.</summary>
    public async Task<JsonElement> InterruptAsync(params string[] command)
    {
        using var interrupt = new CancellationTokenSource();
        using var proxy = LocalServer.Proxy(Svm.Url, async (request, pass) =>
        {
            var response = await pass();
            var isNew = request.Method == "sendTransaction" && _swallowed.Add(request.Parameters[0].GetString()!);
            await (isNew ? interrupt.CancelAsync() : Task.CompletedTask);
            return response;
        });
        await Svm.SwallowAsync();
        Use(proxy.Url);
        var outcome = await User.RunAsync(new FakeTerminal(User.Variables, [], null), [.. command, "--json"], interrupt.Token);
        Use(Svm.Url);
        await Svm.SwallowAsync(false);
        return outcome.Exits(3).Json();
    }

    public async Task<string> BalanceAsync(string mint, string holder) =>
        (await User.JsonAsync("balance", holder, "--token", mint)).Text("confirmed");

    public void Dispose()
    {
        Svm.Dispose();
        User.Dispose();
    }

    private void Use(string url) => User.Options = ["-n", "solana-local", "--url", url, "--yes"];
}
