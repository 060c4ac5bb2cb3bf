using System.Text.Json;
using System.Text.Json.Nodes;
using Satchel.Wallet;

namespace Satchel.Cli.Tests;

public sealed class SecretHandlingTests : IDisposable
{
    private readonly User _user = new();

    [Fact]
    public async Task AnExportThatWasGivenAPasswordIsNeverWrittenInTheClear()
    {
        await RestoreAsync();
        var (file, password) = (_user.Files["key"], _user.Files.Write("password", "pw\n"));
        foreach (var format in new string[][] { [], ["--format", "xpub"], ["--format", "wif"] })
        {
            await _user.FailsAsync(2, "usage", ["wallet", "export", .. format, "--out", file, "--key-password-file", password, "-y"]);
            Assert.False(File.Exists(file));
        }
    }

    [Theory]
    [InlineData("\uFEFFword")]
    [InlineData("a\0b\0c")]
    public async Task AnExportedPassphraseIsReadBackAsItWas(string passphrase)
    {
        await RestoreAsync("--passphrase-file", _user.Files.Write("given", "\uFEFF" + passphrase));
        await _user.JsonAsync("wallet", "export", "--format", "passphrase", "--out", _user.Files["exported"], "-y");
        using var read = Prompts.ReadPasswordFile(_user.Files["exported"], "The passphrase file");
        Assert.Equal(passphrase, read.RevealText());
    }

    [Fact]
    public async Task ARepairSaysThatTheWalletHadBeenTamperedWith()
    {
        await RestoreAsync();
        var path = Path.Combine(_user.Home, "wallets", "alice.json");
        var json = JsonNode.Parse(File.ReadAllText(path))!;
        json["public"]!["schemes"]!["ethereum"] = "ledger-live";
        json["checksum"] = Convert.ToBase64String(json.Deserialize(WalletJson.Default.WalletContent)!.Sum());
        File.WriteAllText(path, json.ToJsonString());

        var repair = (await _user.RunAsync("wallet", "repair", "alice", "--json")).Exits(0);
        Assert.Equal("tampered", repair.Json().Text("fault"));
        Assert.Contains("may not be yours", repair.Error);
        Assert.Equal(JsonValueKind.Null, (await _user.JsonAsync("wallet", "repair", "alice")).GetProperty("fault").ValueKind);
    }

    [Theory]
    [InlineData("ac0974be", "wallet", "import", "me", "KEY=" + Anvil.FirstKey)]
    [InlineData("ac0974be", "wallet", "import", "me", "\"" + Anvil.FirstKey + "\"")]
    [InlineData("KwDiBf89", "wallet", "import", "me", "p2wpkh:KwDiBf89QgGbjEhKnhXJuH7LrciVrZi3qYjgd9M7rFU73sVHnoWn")]
    [InlineData("的一是", "wallet", "restore", "的一是在不了有和人这中大")]
    [InlineData("hunter2", "info", "-n", "http://me:hunter2@127.0.0.1")]
    public async Task ASecretInTheWrongPlaceIsNotRepeated(string part, params string[] arguments) =>
        Assert.DoesNotContain(part, (await _user.RunAsync([.. arguments, "-v"])).Exits(2).Error);

    public void Dispose() => _user.Dispose();

    private async Task RestoreAsync(params string[] options) =>
        (await _user.PipeAsync(User.AnvilPhrase, ["wallet", "restore", "alice", .. options])).Exits(0);
}
