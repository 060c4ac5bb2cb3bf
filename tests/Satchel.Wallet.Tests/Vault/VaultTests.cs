using Satchel.Keys;
using static Satchel.Wallet.Tests.Shelf;

namespace Satchel.Wallet.Tests;

public sealed class VaultTests : IDisposable
{
    private readonly Shelf _shelf = new();

    private Vault Vault => _shelf.Vault;

    [Fact]
    public void TheFirstTwentyAccountsOfEverySchemeNeedNoPasswordAndMatchTheirPrivateKeys()
    {
        var wallet = _shelf.Alice;
        using var keys = wallet.Unlock(Password());
        var accounts =
            from network in Chains.BuiltInNetworks
            from scheme in network.Chain.SchemesOf(network)
            from index in Enumerable.Range(0, scheme.IsIndexed ? 20 : 1)
            select (network.Chain.Curve, Account: wallet.AccountOf(network, scheme.Name, index, Unasked));
        Assert.All(accounts, at =>
            Assert.Equal(PublicKeys.Of(at.Curve, keys.PrivateKey(at.Curve, at.Account.Path).Bytes), at.Account.PublicKey)
        );
        Assert.Equal(FirstAddress, wallet.AccountOf(On("anvil"), null, 0, Unasked).Address.Text);
    }

    [Theory]
    [InlineData("metamask", 5000, "m/44'/60'/0'/0/5000")]
    [InlineData("ledger-live", 20, "m/44'/60'/20'/0/0")]
    public async Task AFurtherAccountAgreesWithCastAndNeedsThePasswordAtMostOnce(string scheme, int index, string path)
    {
        var expected = await Peers.CastAsync("wallet", "address", "--mnemonic", Words, "--mnemonic-derivation-path", path);
        Assert.Equal(expected, _shelf.Alice.AccountOf(On("ethereum"), scheme, index, Password).Address.Text);
        Assert.Equal(expected, _shelf.Alice.AccountOf(On("ethereum"), scheme, index, Unasked).Address.Text);
    }

    [Fact]
    public async Task AccountsDerivedThroughSeveralHandlesAllSurviveAChangeOfPassword()
    {
        var (first, second, third) = (_shelf.Alice, _shelf.Alice, _shelf.Alice);
        var accounts = new[] { first.AccountOf(On("solana"), null, 30, Password), second.AccountOf(On("solana"), null, 31, Password) };
        await third.ChangePasswordAsync(Password(), () => Secret.FromText("new"), Ct);

        Assert.All(accounts, account =>
            Assert.Equal(account.Address, _shelf.Alice.AccountOf(On("solana"), null, account.Index, Unasked).Address)
        );
        _shelf.Alice.Unlock(Secret.FromText("new")).Dispose();
        Refused("wrong-password", () => _shelf.Alice.Unlock(Password()));
    }

    [Fact]
    public async Task AStaleHandleNeitherUndoesAChangeOfPasswordNorRevivesARemovedWallet()
    {
        var stale = _shelf.Alice;
        await Vault.ChangePasswordAsync("alice", Password(), () => Secret.FromText("new"), Ct);
        var changed = File.ReadAllBytes(_shelf.PathOf("alice"));
        stale.AccountOf(On("solana"), null, 30, Password);
        await RefusedAsync("wallet-changed", () => stale.ChangePasswordAsync(Password(), Password, Ct));
        Assert.Equal(changed, File.ReadAllBytes(_shelf.PathOf("alice")));

        await Vault.RemoveAsync("alice", _ => { }, Ct);
        stale.AccountOf(On("solana"), null, 31, Password);
        Assert.Empty(Vault.List());
    }

    [Fact]
    public async Task AWalletThatChangesDuringTheQuestionIsNotRemoved()
    {
        await RefusedAsync("wallet-changed", () => Vault.RemoveAsync("alice", _ => _shelf.Put("alice", "another"u8.ToArray()), Ct));
        Assert.True(File.Exists(_shelf.PathOf("alice")));
    }

    [Fact]
    public void APasswordIsTheSameComposedOrDecomposedAndIsNeverEmpty()
    {
        _shelf.Alice.Unlock(Secret.FromText("cafe\u0301")).Dispose();
        Refused("wrong-password", () => _shelf.Alice.Unlock(Secret.FromText("cafe")));
        Refused("empty-password", () => Vault.Create("bob", Phrase.Parse(Words), null, Secret.FromText("")));
        Refused("bad-encoding", () => Vault.Create("bob", Phrase.Parse(Words), null, Secret.FromText("\uFFFD\uFFFD\uFFFD")));
        Assert.Single(Vault.List());
    }

    [Fact]
    public void TheStoredWordsGiveThePhrasesSeedInEveryLanguage()
    {
        // Every word of every list takes a turn, since storing composes accents and may join the words with a wide space.
        foreach (var list in WordList.All)
        {
            using var all = Secret.FromText(string.Join(list.Space, list.Words.Select(Unicode.Nfkc)));
            Assert.Equal(string.Join(' ', list.Words), Unicode.Nfkd(all).RevealText());

            using var phrase = Phrase.Generate(24, list.Language);
            using var stored = WalletSecret.Of(phrase, Password());
            Assert.Equal(phrase.ToSeed(Password()).Bytes, stored.ToSeed().Bytes);
        }
    }

    [Fact]
    public async Task TheDefaultIsTheOnlyWalletOrTheOneInUseAndNeverAGuess()
    {
        Assert.Equal("alice", Vault.Open(null).Name);
        _shelf.Put("bob", Original);
        Assert.Contains("alice, bob", Refused("wallet-not-chosen", () => Vault.Open(null)));
        Assert.Contains("Did you mean 'alice'?", Refused("unknown-wallet", () => Vault.Open("alcie")));
        Refused("bad-name", () => Vault.Open("../settings"));

        await Vault.UseAsync("BOB", Ct);
        Assert.Equal("bob", Vault.Open(null).Name);
        File.Delete(_shelf.PathOf("bob"));
        Assert.Contains("is gone", Refused("unknown-wallet", () => Vault.Open(null)));

        await Vault.UseAsync("alice", Ct);
        await Vault.RemoveAsync("alice", _ => { }, Ct);
        Assert.Contains("wallet new", Refused("no-wallet", () => Vault.Open(null)));
    }

    [Fact]
    public void AnImportedKeyIsOneAccountOnItsOwnChainWithNoBirthday()
    {
        var key = Secret.Copy(Convert.FromHexString("9eb2ee60393aeeec31709e256d448c9e40fa64233abf12318f63726e9c417b69"));
        Vault.Import("old", new LoneKey(key, On("ethereum")), Password());
        var wallet = Vault.Open("old");
        var account = wallet.AccountOf(On("sepolia"), null, 0, Unasked);

        Assert.Equal("0x559bfec75ad40e4ff21819bcd1f658cc475c41ba", account.Address.Text, ignoreCase: true);
        Assert.Null(account.Path);
        Assert.Equal(key.Bytes, wallet.Unlock(Password()).KeyOf(Curve.Secp256k1, account).Bytes);
        Refused("wrong-chain", () => wallet.AccountOf(On("bitcoin"), null, 0, Unasked));
        Refused("bad-index", () => wallet.AccountOf(On("ethereum"), null, 1, Unasked));
        Assert.Null(wallet.Birthday);
        Assert.Equal(_shelf.Alice.Created, _shelf.Alice.Birthday);
    }

    public void Dispose() => _shelf.Dispose();
}
