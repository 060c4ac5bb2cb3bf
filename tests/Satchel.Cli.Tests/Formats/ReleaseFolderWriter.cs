using System.Text.Json;
using static Satchel.Cli.Tests.ReleaseFolder;

namespace Satchel.Cli.Tests;

/// <summary>
/// The script that has the built command write a release's data folder, against real peers. Run it once for a release:
/// <c>dotnet run --project tests/Satchel.Cli.Tests -- -explicit only -class '*ReleaseFolderWriter'</c>.
/// </summary>
public sealed class ReleaseFolderWriter : IDisposable
{
    private readonly User _user = new();

    [Fact(Explicit = true)]
    public async Task Write()
    {
        var target = PathOf(typeof(CommandLine).Assembly.GetName().Version!.ToString(3));
        Assert.False(Directory.Exists(target), "A release's folder is never written again.");

        await WalletsAsync();
        await RunAsync("groat", "init", Path.Combine(_user.Home, "genesis.json"), "--name", "class", "--fund", $"{Payees["groat"]}=7");
        await GroatAsync();
        await BitcoinAsync();
        await EthereumAsync();
        await SolanaAsync();

        // RocksDB's notes on its runs name the machine, and a node's token dies with it. Nothing reads either again.
        foreach (var pattern in new[] { "LOG*", "OPTIONS-*", "IDENTITY", "token" })
        {
            Array.ForEach(Directory.GetFiles(_user.Home, pattern, SearchOption.AllDirectories), File.Delete);
        }

        Copy(_user.Home, target);
    }

    public void Dispose() => _user.Dispose();

    private async Task WalletsAsync()
    {
        await RunAsync(0, Phrase, "wallet", "restore", "main", "--passphrase-file", _user.Files.Write("passphrase", Passphrase));
        await RunAsync(0, Anvil.FirstKey, "wallet", "import", "key", "-", "-n", "ethereum");
        await RunAsync("wallet", "import", "cold", AbandonWallet.Zpub, "--birthday", "2024-01-31");
        await RunAsync("wallet", "watch", "watched", Payees["solana-local"], "-n", "solana");
        await RunAsync("wallet", "use", "main");
        await RunAsync("network", "add", "rehearsal", "--like", "ethereum", "--fork", "--url", "${FORK_URL}");
        using var kraken = new LocalServer(request => new Response(
            200,
            request.Path == "/0/public/Time"
                ? $$$"""{"error":[],"result":{"unixtime":{{{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}}}}}"""
                : """{"error":[],"result":{"XXBT":"0.25"}}"""
        ));
        await RunAsync(0, Credentials, "market", "link", "kraken", "--url", kraken.Url);
    }

    private async Task GroatAsync()
    {
        await RunAsync("faucet", "100");

        // A node that does not mine has a pool. Someone else at the same chain makes the blocks, so the journal does not hear of them.
        using var other = new User();
        Directory.CreateDirectory(other.Home);
        Directory.CreateSymbolicLink(Path.Combine(other.Home, "networks"), Path.Combine(_user.Home, "networks"));
        NodeProcess? node = null;
        try
        {
            await PayAsync(
                "groat",
                hold: async () => node = await NodeProcess.StartAsync(_user, Path.GetDirectoryName(_user.Chain())!),
                mine: async () =>
                {
                    node!.Dispose();
                    node = null;
                    using var broadcast = other.Start(["broadcast", (await _user.JournalAsync("groat"))[^1].Transaction.Raw, "--yes"]);
                    (await broadcast.WaitAsync()).Exits(0);
                }
            );
            await RunAsync("send", Payees["groat"], "6", "--prepare", Path.Combine(_user.Home, "unsigned.json"), "--yes");
        }
        finally
        {
            node?.Dispose();
        }

        await RunAsync("balance");
    }

    private async Task BitcoinAsync()
    {
        using var node = await Litecoind.StartAsync();
        using var esplora = new EsploraFront(node);
        var isMining = true;
        using var front = LocalServer.Proxy(node.Url, async (request, pass) =>
        {
            var reply = request.Method == "estimatesmartfee" ? request.Result(new { feerate = 0.0002m, blocks = 2 }) : await pass();
            _ = isMining && request.Method == "sendrawtransaction" ? await node.MineAsync() : default;
            return reply;
        });
        _user.Options = [];
        await RunAsync("network", "set", "litecoin-regtest", "--url", "esplora+" + esplora.Url);
        await RunAsync("faucet", "100", "-n", "litecoin-regtest", "--url", node.Url);
        _user.Options = ["-n", "litecoin-regtest", "--url", front.Url.Replace("//", "//u:p@")];
        await PayAsync("litecoin-regtest", hold: () => Task.FromResult(isMining = false), mine: () => node.MineAsync());
        _user.Options = ["-n", "litecoin-regtest"];
        await RunAsync("balance");
    }

    private async Task EthereumAsync()
    {
        using var anvil = await Anvil.StartAsync("--chain-id", "1337");
        await anvil.CastAsync(
            "send",
            "--unlocked",
            "--from",
            Anvil.FirstAddress,
            "--create",
            (await Solidity.ContractAsync("Dollar")).Bytecode
        );
        _user.Options = [];
        await RunAsync("network", "add", "lab", "--like", "anvil", "--chain-id", "1337", "--symbol", "LAB", "--url", "${LAB_URL}");
        _user.Options = ["-n", "lab", "--url", anvil.Url];
        await RunAsync("token", "add", "usd", "0x5FbDB2315678afecb367f032d93F642f64180aa3");
        await RunAsync("send", Payees["lab"], "12.5", "--token", "usd", "-w", "key", "--yes");
        await RunAsync("faucet", "100");
        await PayAsync("lab", hold: () => anvil.CallAsync("evm_setAutomine", false), mine: () => anvil.CallAsync("evm_mine"));
    }

    private async Task SolanaAsync()
    {
        using var svm = await LiteSvm.StartAsync();
        _user.Options = ["-n", "solana-local", "--url", svm.Url];
        await RunAsync("faucet", "100");
        await PayAsync("solana-local", hold: () => svm.SwallowAsync(), mine: svm.DeliverSwallowedAsync, expire: svm.ExpireBlockhashAsync);
    }

    /// <summary>Leaves a payment in every state. Where none can be replaced, one expires instead.</summary>
    private async Task PayAsync(string network, Func<Task> hold, Func<Task> mine, Func<Task>? expire = null)
    {
        var payee = Payees[network];
        await RunAsync("send", payee, "1", "--id", "first", "--yes", "--wait");
        var list = _user.Files.Write("list.csv", $"address,amount,label\n{payee},0.1,Ann\n{payee},0.2,Bo\n");
        await RunAsync("send", "--batch", list, "--yes", "--wait");

        await hold();
        var slow = (await RunAsync("send", payee, "2", "--yes", "--no-wait")).Text("id");
        if (expire is null)
        {
            await RunAsync("bump", slow, "--yes", "--no-wait");
        }

        await (expire ?? mine)();
        await RunAsync("pending");

        await hold();
        var unseen = (await RunAsync(3, "", "send", payee, "3", "--yes", "--wait", "--timeout", "5")).Text("id");
        await mine();
        await RunAsync("tx", unseen);

        await hold();
        await RunAsync("send", payee, "4", "--yes", "--no-wait");
        await RunAsync("send", payee, "5", "--yes", "--sign-only");
    }

    private Task<JsonElement> RunAsync(params string[] arguments) => RunAsync(0, "", arguments);

    private async Task<JsonElement> RunAsync(int exitCode, string input, params string[] arguments)
    {
        using var child = _user.Start([.. arguments, "--json"], input);
        return (await child.WaitAsync()).Exits(exitCode).Json();
    }
}
