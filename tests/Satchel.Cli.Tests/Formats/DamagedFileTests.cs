using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Satchel.Bitcoin;
using Satchel.Groat.Node;
using Satchel.Wallet;
using static Satchel.Cli.Tests.ReleaseFolder;

namespace Satchel.Cli.Tests;

/// <summary>Harms a file of every format in every way. Each must be refused by name, or do no harm, and nothing may change.</summary>
public sealed partial class DamagedFileTests : IDisposable
{
    private const string Newer = "a newer version",
        LastByte = "the last byte lost";

    private readonly User _user = new();

    public static TheoryData<string, string> StoredFiles =>
        [
            .. FilesWithContent(PathOf(First)).Select(name => (First, name)),
            .. FilesWithContent(PathOf(Second))
                .Where(name => name is "settings.json" or "unsigned.json" or "wallets/watched.json" || name.Contains("journal/groat"))
                .Select(name => (Second, name)),
        ];

    [Theory]
    [MemberData(nameof(StoredFiles))]
    public async Task AFileThatIsHarmedIsRefusedAndLeftAsItIs(string release, string name)
    {
        Copy(PathOf(release), _user.Home);
        var path = Path.GetFullPath(Path.Combine(_user.Home, name));
        var whole = File.ReadAllBytes(path);
        foreach (var (harm, bytes) in Harms(whole))
        {
            File.WriteAllBytes(path, bytes);
            var before = Snapshot(_user.Home);
            var (code, mention, error) = await UseAsync(name, path);

            // A cache is rebuilt, and a text's last line end carries nothing.
            var isHarmless = harm != Newer && (code is null || (harm == LastByte && whole[^1] == '\n'));
            if (isHarmless && name.StartsWith("journal", StringComparison.Ordinal))
            {
                // It was migrated, or its marker brought up to date.
                Assert.Null(error);
                Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
                Copy(Path.Combine(PathOf(release), "journal"), Path.GetDirectoryName(path)!);
                continue;
            }

            Assert.True(before.SequenceEqual(Snapshot(_user.Home)), $"Files changed after {harm}.");
            if (error is not null || !isHarmless)
            {
                Assert.True(error?.Code == (harm == Newer ? "newer-format" : code), $"After {harm}: {error?.Code} {error?.Message}");
                Assert.Contains(mention, error!.Message);
            }
        }
    }

    [Fact]
    public void AnyChangeToAnUnsignedTransactionIsReadOrRefused() =>
        Seeded.Mutations(File.ReadAllBytes(Path.Combine(PathOf(Second), "unsigned.json"))).NeverCrashes(bytes => UnsignedFile.Read(bytes));

    [Fact]
    public async Task AChainWhoseLogIsHarmedAfterAKillNeverGoesBackInSilence()
    {
        Copy(PathOf(First), _user.Home);

        // A copy of a chain in use is what a kill leaves: the newest blocks are in the log alone.
        var data = _user.Files["killed"];
        using (var store = RocksStore.Open(_user.Chain()))
        {
            var (ledger, miner) = (new Ledger(store), new InstantMiner(TimeProvider.System));
            miner.Faucet(ledger, NodeProcessNetwork.Account(2), 1, Ct);
            miner.Faucet(ledger, NodeProcessNetwork.Account(2), 1, Ct);
            Copy(_user.Chain(), StoreLease.ChainFolder(data));
        }

        Assert.Equal(7, await HeightAsync());
        var log = Directory.GetFiles(StoreLease.ChainFolder(data), "*.log").Max()!;
        var whole = File.ReadAllBytes(log);
        foreach (var (_, bytes) in Harms(whole))
        {
            File.WriteAllBytes(log, bytes);
            var before = Snapshot(data);
            await _user.FailsAsync(1, "damaged-chain", "groat", "check", "--data", data);
            Refused("damaged-chain", () => RocksStore.Open(StoreLease.ChainFolder(data)).Dispose());
            Assert.Equal(before, Snapshot(data));
        }

        // A write that the kill cut short was never acknowledged.
        File.WriteAllBytes(log, [.. whole, .. whole[..100]]);
        Assert.Equal(7, await HeightAsync());

        File.Delete(log);
        var watermark = Path.Combine(StoreLease.ChainFolder(data), "WATERMARK");
        Assert.Contains($"delete '{watermark}'", await _user.FailsAsync(1, "damaged-chain", "groat", "check", "--data", data));
        File.Delete(watermark);
        Assert.Equal(5, await HeightAsync());

        async Task<int> HeightAsync() => (await _user.JsonAsync("groat", "check", "--data", data)).GetProperty("height").GetInt32();
    }

    public void Dispose() => _user.Dispose();

    private static IEnumerable<(string Harm, byte[] Bytes)> Harms(byte[] whole)
    {
        var (half, text) = (whole.Length / 2, Encoding.Latin1.GetString(whole));
        if (text.StartsWith("SQLite", StringComparison.Ordinal))
        {
            // A database has unused room, and keeps its version at a fixed place.
            half = text.IndexOf("\"Held\"", StringComparison.Ordinal);
            yield return (Newer, [.. whole[..63], 99, .. whole[64..]]);
        }

        yield return ("emptying", []);
        yield return ("halving", whole[..half]);
        yield return (LastByte, whole[..^1]);
        yield return ("a flipped byte", [.. whole[..half], (byte)~whole[half], .. whole[(half + 1)..]]);
        yield return ("garbage", [.. whole.Select((_, place) => (byte)((place * 167) + 13))]);
        if (text.StartsWith("satchel-journal", StringComparison.Ordinal))
        {
            yield return ("the last record lost", whole[..(text[..^1].LastIndexOf('\n') + 1)]);
        }

        if (text.StartsWith("satchel-scan", StringComparison.Ordinal))
        {
            byte[] newer = [.. whole[..12], 99, .. whole[13..^32]];
            yield return (Newer, [.. newer, .. SHA256.HashData(newer)]);
        }
        else if (VersionNumber().IsMatch(text))
        {
            yield return (Newer, Encoding.Latin1.GetBytes(VersionNumber().Replace(text, "99", 1)));
        }
    }

    [GeneratedRegex("""(?<=^(\{\s*("format": "[^"]*",\s*)?"version": ?|satchel-\w+ ))\d+""")]
    private static partial Regex VersionNumber();

    private static async Task<SatchelException?> ErrorOfAsync(Func<Task> use) =>
        await Record.ExceptionAsync(use) is { } error ? Assert.IsAssignableFrom<SatchelException>(error) : null;

    /// <summary>Uses a file. Gives the code that damage to it has, what the message must name, and the error that came.</summary>
    private async Task<(string? Code, string Mention, SatchelException? Error)> UseAsync(string name, string path)
    {
        var stem = Path.GetFileNameWithoutExtension(name);
        return name.Split('/') switch
        {
            ["wallets", _] => (
                "damaged-wallet",
                path,
                await RunAsync(
                    "address",
                    "-w",
                    stem,
                    "-n",
                    stem switch
                    {
                        "key" => "ethereum",
                        "watched" => "solana",
                        _ => "bitcoin",
                    }
                )
            ),
            ["links", _] => ("damaged-link", Path.GetFileName(name), new ExchangeLinks(new Home(_user.Home)).All()[0].Problem),
            ["settings.json"] => (
                "damaged-settings",
                path,
                await RunAsync("address") is null ? null : await RunAsync("wallet", "use", "key")
            ),
            ["genesis.json"] => (
                TextFile.TryDecode(File.ReadAllBytes(path)) is null ? "bad-encoding" : "bad-genesis",
                "genesis file",
                await ErrorOfAsync(() => Task.FromResult(Groat.GenesisFile.Read(path)))
            ),
            ["unsigned.json"] => (
                "bad-transaction",
                "transaction",
                await ErrorOfAsync(() => Task.FromResult(UnsignedFile.Read(File.ReadAllBytes(path))))
            ),
            ["journal", _] when stem.StartsWith("groat", StringComparison.Ordinal) => (
                "damaged-journal",
                Path.ChangeExtension(path, null),
                await RunAsync("send", Payees["groat"], "3", "--yes", "--dry-run") is null
                    ? null
                    : await RunAsync("send", Payees["groat"], "3", "--yes")
            ),
            ["journal", _] => (
                "damaged-journal",
                path,
                await ErrorOfAsync(() =>
                    _user.JournalAsync(
                        stem.Split('-')[0] switch
                        {
                            "bitcoin" => "litecoin-regtest",
                            var chain => chain,
                        }
                    )
                )
            ),
            [_, _, "core", _] => (null, path, await ErrorOfAsync(() => Task.Run(() => Assert.Null(ScanFile.Load(path)), Ct))),
            [_, _, "esplora", _] => (
                null,
                path,
                await ErrorOfAsync(() =>
                    Task.Run(() => Assert.Empty(EsploraCache.Load(path, Endpoint.Parse("http://127.0.0.1")).Transactions), Ct)
                )
            ),
            [_, _, "chain", _] => (
                "damaged-chain",
                _user.Chain(),
                await UseChainAsync(isTable: name.EndsWith(".sst", StringComparison.Ordinal))
            ),
            _ => throw new InvalidOperationException($"Nothing reads {name}."),
        };
    }

    // A byte inside a table is checked only when it is read. Any other damage stops a command that would write, too.
    private async Task<SatchelException?> UseChainAsync(bool isTable)
    {
        var balance = await _user.RunAsync("balance", Payees["groat"], "--json");
        if (balance.ExitCode != 0)
        {
            return isTable ? ErrorOf(balance) : await RunAsync("faucet", "1");
        }

        Assert.Equal("6.3", balance.Json().Text("confirmed"));
        return await RunAsync("groat", "check");
    }

    private static SatchelException? ErrorOf(Outcome outcome)
    {
        if (outcome.ExitCode == 0)
        {
            return null;
        }

        var error =
            outcome.Output.Length > 0
                ? outcome.Json().GetProperty("fault")
                : System.Text.Json.JsonElement.Parse(outcome.Error.TrimEnd().Split('\n')[^1]).GetProperty("error");
        return SatchelException.Failed(error.Text("code"), error.Text("message"));
    }

    private async Task<SatchelException?> RunAsync(params string[] arguments) => ErrorOf(await _user.RunAsync([.. arguments, "--json"]));
}
