namespace Satchel.Cli.Tests;

public sealed class KeyTransferTests : IDisposable
{
    private readonly User _user = new();

    [Theory]
    [InlineData("keystore", "ethereum")]
    [InlineData("wif", "bitcoin")]
    [InlineData("keypair", "solana")]
    [InlineData("base58", "solana")]
    [InlineData("seed", "groat")]
    public async Task AnExportedKeyIsImportedAsTheSameAddressWithoutNamingItsNetwork(string format, string network)
    {
        var (file, password) = (_user.Files["key"], _user.Files.Write("password", "pw\n"));
        (await _user.PipeAsync(User.AnvilPhrase, "wallet", "restore", "alice")).Exits(0);
        var address = (await _user.JsonAsync("address", "-n", network, "--index", "2")).Text("address");
        string[] seal = format == "keystore" ? ["--key-password-file", password] : [];
        await _user.JsonAsync(["wallet", "export", "--format", format, "--index", "2", "--out", file, .. seal, "-y"]);

        Assert.Equal(address, (await _user.JsonAsync("wallet", "import", "key", file, "--key-password-file", password)).Text("address"));
        Assert.Equal(address, (await _user.JsonAsync("address", "-w", "key", "-n", network)).Text("address"));
    }

    [Fact]
    public async Task AnUncompressedKeyKeepsItsLegacyAddressAndItsWif()
    {
        // The Bitcoin wiki's example of Wallet Import Format.
        const string Wif = "5HueCGU8rMjxEXxiPuD5BDku4MkFqeZyd4dZ1jvhTVqvbTLvyTJ";
        (await _user.TypeAsync([Wif], "wallet", "import", "paper", "-")).Exits(0);
        Assert.Equal("1GAehh7TsJAHuUAeKZcXf5CnwuGuGgyX2S", (await _user.JsonAsync("address", "-n", "bitcoin")).Text("address"));
        Assert.Equal(Wif, (await _user.JsonAsync("wallet", "export", "-y")).Text("key"));
        await _user.FailsAsync(2, "bad-format", "wallet", "export", "--format", "hex", "-y");
        await _user.FailsAsync(2, "bad-format", "wallet", "export", "--format", "phrase", "-y");
        Assert.Contains("-n bitcoin", await _user.FailsAsync(2, "wrong-chain", "address"));
    }

    [Fact]
    public async Task AnExportNeedsConsentAndAClearTargetAndNeverOverwrites()
    {
        (await _user.PipeAsync(User.AnvilPhrase, "wallet", "restore", "alice")).Exits(0);
        var taken = _user.Files.Write("taken", "precious");
        await _user.FailsAsync(1, "file-exists", "wallet", "export", "--out", taken, "-y");
        Assert.Equal("precious", File.ReadAllText(taken));
        await _user.FailsAsync(2, "confirmation-needed", "wallet", "export");
        Assert.Equal("", (await _user.TypeAsync(["n"], "wallet", "export")).Exits(1).Output);
        await _user.FailsAsync(2, "usage", "wallet", "export", "--index", "1", "-y");
        await _user.FailsAsync(2, "usage", "wallet", "export", "alice", "-w", "bob", "-y");
        await _user.FailsAsync(2, "usage", "wallet", "export", "--format", "seed", "-y");
        await _user.FailsAsync(2, "no-network", "wallet", "export", "--format", "hex", "-y");
        await _user.FailsAsync(2, "bad-format", "wallet", "export", "--format", "wif", "-n", "solana", "-y");

        Assert.Equal(
            await Peers.CastAsync("wallet", "private-key", "--mnemonic", User.AnvilPhrase, "--mnemonic-index", "1"),
            "0x" + (await _user.JsonAsync("wallet", "export", "--format", "hex", "-n", "anvil", "--index", "1", "-y")).Text("key")
        );
    }

    public void Dispose() => _user.Dispose();
}
