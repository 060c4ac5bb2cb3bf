namespace Satchel.Cli.Tests;

public sealed class ScanTests
{
    private const string Phrase = "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";

    [Fact]
    public async Task FundsAndHistoryAreFoundUnderAnySchemeWhichCanBecomeTheDefault()
    {
        using var anvil = await Anvil.StartAsync();
        using var user = await RestoredAsync();
        var (funded, emptied) = (await AddressAsync("m/44'/60'/4'/0/0"), await AddressAsync("m/44'/60'/8'/0/0"));
        await anvil.CallAsync("anvil_setBalance", funded, "0xde0b6b3a7640000");
        await anvil.CallAsync("anvil_setNonce", emptied, "0x1");
        user.Options = ["-n", "anvil", "--url", anvil.Url];

        var found = (await user.JsonAsync("wallet", "scan", "--use", "ledger-live")).Items("accounts");

        Assert.Equal(
            [(funded, "1", "Ledger Live"), (emptied, "0", "Ledger Live")],
            found.Select(account => (account.Text("address"), account.Text("confirmed"), account.Text("usedBy")))
        );
        Assert.Equal(funded, (await user.JsonAsync("address", "--index", "4")).Text("address"));
        Assert.Empty((await user.JsonAsync("wallet", "scan", "--gap", "4")).Items("accounts"));

        static Task<string> AddressAsync(string path) =>
            Peers.CastAsync("wallet", "address", "--mnemonic", Phrase, "--mnemonic-derivation-path", path);
    }

    [Fact]
    public async Task AllFourSolanaWalletsAreFound()
    {
        using var cluster = await LiteSvm.StartAsync();
        using var user = await RestoredAsync();
        user.Options = ["-n", "solana-local", "--url", cluster.Url];
        (string Scheme, string Address)[] expected =
        [
            ("phantom", "HAgk14JpMQLgt6rVgv7cBQFJWFto5Dqxi472uT3DKpqk"),
            ("ledger", "GjJyeC1r2RgkuoCWMyPYkCWSGSGLcz266EaAkLA27AhL"),
            ("root", "D2PPQSYFe83nDzk96FqGumVU8JA7J8vj2Rhjc2oXzEi5"),
            ("keygen", "EHqmfkN89RJ7Y33CXM6uCzhVeuywHoJXZZLszBHHZy7o"),
        ];
        foreach (var (_, address) in expected)
        {
            await user.JsonAsync("faucet", "1", address);
        }

        var found = (await user.JsonAsync("wallet", "scan", "--use", "keygen")).Items("accounts");

        Assert.Equal(expected, found.Select(account => (account.Text("scheme"), account.Text("address"))));
        Assert.Equal(expected[^1].Address, (await user.JsonAsync("address")).Text("address"));
    }

    [Fact]
    public async Task ANetworkThatFailsIsNotReportedAsEmpty()
    {
        using var broken = new LocalServer(_ => new Response(404, ""));
        using var user = await RestoredAsync();
        await user.JsonAsync("network", "set", "anvil", "--url", broken.Url);
        await user.JsonAsync("faucet", "3", "--index", "2");

        var scan = (await user.RunAsync("wallet", "scan", "-n", "anvil,groat", "--json")).Exits(1).Json();

        Assert.Equal("anvil", Assert.Single(scan.Items("failures")).Text("network"));
        Assert.Equal("m/44'/1'/2'", Assert.Single(scan.Items("accounts")).Text("path"));
    }

    private static async Task<User> RestoredAsync()
    {
        var user = new User();
        (await user.PipeAsync(Phrase, "wallet", "restore", "old")).Exits(0);
        return user;
    }
}
