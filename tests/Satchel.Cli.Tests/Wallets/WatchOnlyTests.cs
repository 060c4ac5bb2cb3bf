using System.Text;

namespace Satchel.Cli.Tests;

public sealed class WatchOnlyTests : IDisposable
{
    private readonly User _user = new();

    private static string Zpub => AbandonWallet.Zpub;

    [Fact]
    public async Task APhraseExportsBip84sKeyAndDescriptorsThatWatchItWithoutAPassword()
    {
        await RestoreAsync();
        Assert.Equal(Zpub, (await _user.JsonAsync("wallet", "export", "--format", "xpub")).Text("xpub"));
        var printed = (await _user.RunAsync("wallet", "export", "--format", "descriptor")).Exits(0).Output;
        byte[] saved = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes($"# My account\n{printed}".ReplaceLineEndings("\r\n"))];
        (await _user.PipeAsync(saved, "wallet", "import", "cold", "-", "--birthday", "2024-01-31")).Exits(0);

        var second = await _user.JsonAsync("address", "-w", "cold", "-n", "bitcoin", "--index", "1");
        Assert.Equal((AbandonWallet.Address(1), "m/84'/0'/0'/0/1"), (second.Text("address"), second.Text("path")));
        Assert.Equal(printed, (await _user.RunAsync("wallet", "export", "cold")).Exits(0).Output);
        Assert.Equal(
            ["2020-02-29T00:00:00Z", "2024-01-31T00:00:00Z"],
            (await _user.JsonAsync("wallet", "list")).Items("wallets").Select(wallet => wallet.Text("birthday"))
        );

        Assert.StartsWith($"wpkh([{AbandonWallet.Master.GetPublicKey().GetHDFingerPrint()}/84h/0h/0h]xpub", printed);
    }

    [Fact]
    public async Task LitecoindReadsOurDescriptorsAndDerivesOurAddresses()
    {
        using var node = await Litecoind.StartAsync();
        await RestoreAsync();
        _user.Options = ["-n", "litecoin-regtest"];
        foreach (var scheme in new[] { "legacy", "nested", "segwit" })
        {
            var file = _user.Files[scheme];
            await _user.JsonAsync("wallet", "export", "alice", "--format", "descriptor", "--scheme", scheme, "--out", file);
            await _user.JsonAsync("wallet", "import", scheme, file);
            var descriptors = File.ReadAllLines(file);
            Assert.Equal(2, descriptors.Length);
            foreach (var descriptor in descriptors)
            {
                Assert.Equal(descriptor[^8..], (await node.CallAsync("getdescriptorinfo", descriptor[..^9])).Text("checksum"));
            }

            var theirs = (await node.CallAsync("deriveaddresses", descriptors[0], 25))[25].GetString();
            Assert.Equal(theirs, (await _user.JsonAsync("address", "-w", scheme, "--index", "25")).Text("address"));
            Assert.Equal(theirs, (await _user.JsonAsync("address", "-w", "alice", "--scheme", scheme, "--index", "25")).Text("address"));
        }
    }

    [Fact]
    public async Task AWatchOnlyWalletHasOneAccountAndNothingToUnlock()
    {
        _user.Variables["SATCHEL_PASSWORD"] = null;
        Assert.Equal(AbandonWallet.Address(0), (await _user.JsonAsync("wallet", "import", "cold", Zpub)).Text("address"));
        await _user.FailsAsync(2, "wallet-exists", "wallet", "import", "cold", Zpub);
        Assert.Contains("--prepare", await _user.FailsAsync(2, "watch-only", "sign", "hello", "-n", "bitcoin", "-y"));
        await _user.FailsAsync(2, "watch-only", "wallet", "passwd");
        await _user.FailsAsync(2, "watch-only", "wallet", "export", "--format", "wif");
        await _user.FailsAsync(2, "bad-scheme", "address", "-n", "bitcoin", "--scheme", "legacy");
        await _user.FailsAsync(2, "wrong-network", "address", "-n", "litecoin");
        await _user.FailsAsync(2, "wrong-network", "address", "-n", "bitcoin-signet");
        await _user.FailsAsync(2, "wrong-chain", "address", "-n", "solana");
        Assert.Equal("watch", (await _user.JsonAsync("wallet", "list")).Items("wallets")[0].Text("kind"));

        var file = Path.Combine(_user.Home, "wallets", "cold.json");
        File.WriteAllText(file, File.ReadAllText(file).Replace("segwit", "legacy"));
        await _user.FailsAsync(1, "damaged-wallet", "address", "-n", "bitcoin");
        await _user.JsonAsync("wallet", "remove", "cold", "-y");
        Assert.False(File.Exists(file));
    }

    [Fact]
    public async Task APrivateKeyOrAnUnclearDateStoresNothingAndIsNotRepeated()
    {
        var secret = AbandonWallet.Zprv;
        foreach (var text in new[] { secret, $"wpkh({secret}/0/*)", $"[73c5da0a/84h/0h/0h]{secret}" })
        {
            Assert.DoesNotContain(secret[20..32], await _user.FailsAsync(2, "private-key", "wallet", "import", "cold", text));
        }

        foreach (var date in new[] { "01/02/2024", "2024-02-30", "24-01-31", "1969-12-31", "9999-01-01" })
        {
            await _user.FailsAsync(2, "bad-date", "wallet", "import", "cold", Zpub, "--birthday", date);
        }

        Assert.Empty((await _user.JsonAsync("wallet", "list")).Items("wallets"));
    }

    public void Dispose() => _user.Dispose();

    private async Task RestoreAsync()
    {
        (await _user.PipeAsync(AbandonWallet.Phrase, "wallet", "restore", "alice", "--birthday", "2020-02-29")).Exits(0);
        _user.Variables["SATCHEL_PASSWORD"] = null;
    }
}
