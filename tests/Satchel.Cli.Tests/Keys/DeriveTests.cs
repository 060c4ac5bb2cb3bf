using System.Text;
using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class DeriveTests : IDisposable
{
    private const string Abandon = "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";

    // The first key of BIP84, and its address.
    private const string Wif = "KyZpNDKnfs94vbrwhJneDi77V6jF64PWPF8x5cdJb8ifgg2DUc9d";
    private const string Segwit = "bc1qcr8te4kr609gcawutmrza0j4xv80jy8z306fyu";

    private readonly User _user = new();

    public void Dispose() => _user.Dispose();

    [Fact]
    public async Task AnvilsPhraseGivesAnvilsAccountsAndNothingIsStored()
    {
        var accounts = await DeriveAsync(User.AnvilPhrase, "-n", "anvil", "--index", "1", "--count", "2");
        Assert.Equal(
            [
                ("m/44'/60'/0'/0/1", "0x70997970C51812dc3A010C7d01b50e0d17dc79C8"),
                ("m/44'/60'/0'/0/2", "0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC"),
            ],
            accounts.Select(account => (account.Text("path"), account.Text("address")))
        );
        Assert.Equal(["path", "address", "publicKey"], accounts[0].EnumerateObject().Select(field => field.Name));
        Assert.False(Path.Exists(_user.Home));
    }

    [Fact]
    public async Task UncompressedGivesTheOldAddressAndExplainsIt()
    {
        var outcome = await _user.PipeAsync(
            new string('0', 63) + "1",
            ["derive", "--json", "-n", "bitcoin", "--uncompressed", "--explain"]
        );
        var result = outcome.Exits(0).Json();
        Assert.Equal("1EHNa6Q4Jz2uvNExL497mE43ikXhwF6kZm", result.Items("accounts")[0].Text("address"));
        Assert.Equal("1EHNa6Q4Jz2uvNExL497mE43ikXhwF6kZm", result.GetProperty("explanation").Text("id"));
    }

    [Theory]
    [InlineData("\u00E1")]
    [InlineData("\uFEFFa\u0301\r\n")]
    public async Task TheRealProgramNormalisesAPassphraseWithoutIcu(string passphrase)
    {
        _user.Variables["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1";
        var file = _user.Files.Write("passphrase", passphrase);
        using var child = _user.Start(["derive", "-n", "bitcoin", "--path", "m/44'/0'/0'/0/0", "--passphrase-file", file], Abandon);
        Assert.Contains("1LwN18c4fxCpXxXhXowzp1UzYFh1eZhqba", (await child.WaitAsync()).Exits(0).Output);
    }

    [Fact]
    public async Task APathCountsAtItsStepI()
    {
        var accounts = await DeriveAsync(Abandon, "-n", "bitcoin", "--path", "m/84h/0h/0h/i/0", "--count", "2");
        Assert.Equal([Segwit, "bc1q8c6fshw2dlwun7ekn9qwf37cu2rn755upcp6el"], accounts.Select(account => account.Text("address")));
    }

    [Fact]
    public async Task SecretsAreShownOnlyWhenAskedFor()
    {
        var typed = (await _user.TypeAsync([Abandon], "derive", "-n", "bitcoin")).Exits(0);
        Assert.Contains(Segwit, typed.Output);
        Assert.DoesNotContain("abandon", typed.Output + typed.Error);
        Assert.DoesNotContain("Private", typed.Output);

        var shown = (await _user.PipeAsync(Abandon, "derive", "-n", "bitcoin", "--show-secrets", "--format", "wif")).Exits(0);
        Assert.Contains(Wif, shown.Output);
        Assert.Contains("warning", shown.Error);
    }

    [Theory]
    [InlineData(Wif, Segwit)]
    [InlineData("5HpHagT65TZzG1PH3CSu63k8DbpvD8s5ip4nEB3kEsreAnchuDf", "1EHNa6Q4Jz2uvNExL497mE43ikXhwF6kZm")]
    [InlineData(
        "0x9eb2ee60393aeeec31709e256d448c9e40fa64233abf12318f63726e9c417b69\n",
        "0x559bfec75ad40e4ff21819bcd1f658cc475c41ba",
        "-n",
        "ethereum"
    )]
    public async Task AKeyIsOneAccountWithNoPath(string key, string address, params string[] options)
    {
        var account = Assert.Single(await DeriveAsync(key, options));
        Assert.Equal(address, account.Text("address"), ignoreCase: true);
        Assert.Equal(JsonValueKind.Null, account.GetProperty("path").ValueKind);
    }

    [Theory]
    [InlineData("keypair")]
    [InlineData("base58")]
    public async Task AShownSolanaKeyReadsBackToItsAddress(string format)
    {
        var key = (await DeriveAsync(Abandon, "-n", "solana", "--show-secrets", "--format", format))[0].Text("privateKey");
        Assert.Equal("HAgk14JpMQLgt6rVgv7cBQFJWFto5Dqxi472uT3DKpqk", (await DeriveAsync(key))[0].Text("address"));
    }

    [Fact]
    public async Task APhraseSavedAsUtf16IsReadAndACodePageIsRefused()
    {
        byte[] notepad = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Abandon.ToUpperInvariant().Replace(" ", ",\r\n"))];
        Assert.Contains(Segwit, (await _user.PipeAsync(notepad, "derive", "-n", "bitcoin")).Exits(0).Output);
        (await _user.PipeAsync(Encoding.Latin1.GetBytes("ábaco abdomen abeja"), "derive", "--json")).Fails(2, "bad-encoding");
    }

    [Theory]
    [InlineData("", "usage")]
    [InlineData("abandon abandon abandon about", "bad-word-count")]
    [InlineData(Abandon + "t", "unknown-word")]
    [InlineData(Abandon, "unknown-scheme", "-n", "ethereum", "--scheme", "taproot")]
    [InlineData(Abandon, "bad-index", "-n", "solana", "--scheme", "keygen", "--count", "2")]
    [InlineData(Abandon, "bad-index", "-n", "ethereum", "--index", "2147483647", "--count", "2")]
    [InlineData(Abandon, "bad-index", "-n", "ethereum", "--path", "m/0", "--index", "1")]
    [InlineData(Abandon, "bad-path", "-n", "ethereum", "--path", "m/1i")]
    [InlineData(Abandon, "bad-path", "-n", "solana", "--path", "m/44'/501'/0")]
    [InlineData(Abandon, "usage", "-n", "solana", "--show-secrets", "--format", "wif")]
    [InlineData(Abandon, "usage", "-n", "bitcoin", "--format", "wif")]
    [InlineData(Abandon, "usage", "--count", "10001")]
    [InlineData(Wif, "usage", "--path", "m/0")]
    [InlineData(Wif, "usage", "--count", "2")]
    [InlineData(Abandon, "usage", "-n", "bitcoin", "--explain", "--count", "2")]
    [InlineData(Abandon, "usage", "-n", "ethereum", "--uncompressed")]
    [InlineData(Wif, "bad-scheme", "--uncompressed", "--scheme", "segwit")]
    public async Task BadInputIsRefusedWithoutRepeatingTheSecret(string input, string code, params string[] options)
    {
        var message = (await _user.PipeAsync(input, ["derive", "--json", .. options])).Fails(2, code);
        Assert.DoesNotContain("abandon", message);
        Assert.DoesNotContain(Wif, message);
    }

    private async Task<List<JsonElement>> DeriveAsync(string input, params string[] options) =>
        (await _user.PipeAsync(input, ["derive", "--json", .. options])).Exits(0).Json().Items("accounts");
}
