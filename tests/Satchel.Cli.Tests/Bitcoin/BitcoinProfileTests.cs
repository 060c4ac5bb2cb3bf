namespace Satchel.Cli.Tests;

public sealed class BitcoinProfileTests
{
    private readonly string _payee = LitecoindNetwork.RandomAddress();

    [Theory]
    [InlineData(BitcoinProfile.MempoolSpace)]
    [InlineData(BitcoinProfile.Blockstream)]
    [InlineData(BitcoinProfile.PrunedCore, "old-blocks", "block-filters")]
    public async Task EachSpeedPaysItsEstimateAndTheCheckNamesWhatIsLacking(BitcoinProfile profile, params string[] lacking)
    {
        using var me = await Hodler.StartAsync(profile);
        await me.FundAsync("segwit", "1");
        var checks = (await me.User.RunAsync("network", "check", "--json")).Json().Items("checks");
        Assert.Equal(lacking, checks.Where(check => !check.GetProperty("ok").GetBoolean()).Select(check => check.Text("name")));
        Assert.InRange(checks.Count, 5, 8);
        Assert.Matches(@"(?s)Slow\W+10 sat/vB.*Normal\W+20 sat/vB.*Fast\W+30 sat/vB", (await me.User.RunAsync("info")).Exits(0).Output);

        var sent = await me.User.JsonAsync("send", _payee, "0.1", "--speed", "slow", "--yes");
        var (fee, size) = await me.InMempoolAsync(sent);
        Assert.InRange(fee, size * 10, (size + 1) * 10);
        (fee, size) = await me.InMempoolAsync(await me.User.JsonAsync("bump", sent.Text("id"), "--speed", "fast", "--yes"));
        Assert.InRange(fee, size * 30, (size + 1) * 30);
        await me.User.FailsAsync(2, "bad-option", "send", _payee, "0.2", "--speed", "warp", "--yes");
    }

    [Fact]
    public async Task AWalletGoesOnAfterItsNodeHasPrunedWhatItMissed()
    {
        using var me = await Hodler.StartAsync(BitcoinProfile.PrunedCore);
        await me.FundAsync("segwit", "1");
        me.Front.KeptBlocks = 288;
        var first = await me.SendAsync(_payee, "0.5", "10");
        me.Front.KeptBlocks = 3;
        await me.Node.MineAsync();
        await GiveAsync(me, "2", "--index", "1");
        await GiveAsync(me, "4", "--scheme", "legacy", "--index", "0");
        await me.Node.MineAsync(5);

        Assert.Equal("confirmed", (await me.User.JsonAsync("tx", first.Text("id"))).Text("status"));
        Assert.Equal(2.5m - Payer.Number(first, "fee"), Payer.Number(await me.User.JsonAsync("balance"), "confirmed"));
        Assert.Equal(("0.5", "0"), await me.OwnBalanceAsync(_payee));
        Assert.Contains("in blocks 102 to 109", (await me.User.JsonAsync("history")).Text("limitation"));
        Assert.Contains("may have been paid and emptied", (await me.User.RunAsync("address")).Exits(0).Error);

        var all = await me.SendAsync(_payee, "max", "10");
        Assert.Contains("pruned the blocks of 2", all.GetProperty("warnings").GetRawText());
        Assert.Equal(Payer.Number(all, "fee") * 100_000_000, (await me.InMempoolAsync(all)).Fee);

        Assert.Equal(("4", "0"), await me.OwnBalanceAsync("--scheme", "legacy"));
        Assert.Contains(
            "cannot be proved",
            await me.User.FailsAsync(1, "insufficient-funds", "send", _payee, "1", "--scheme", "legacy", "--yes")
        );
    }

    [Fact]
    public async Task ABirthdayIsSetLaterWithThePassword()
    {
        using var user = new User();
        await user.JsonAsync("wallet", "new", "me");
        await user.JsonAsync("wallet", "birthday", "2024-01-31");
        await user.FailsAsync(2, "bad-date", "wallet", "birthday", "2999-01-01");
        Assert.Equal(System.Text.Json.JsonValueKind.Null, (await user.JsonAsync("wallet", "repair", "me")).GetProperty("fault").ValueKind);

        user.Variables["SATCHEL_PASSWORD"] = "not the password";
        await user.FailsAsync(1, "wrong-password", "wallet", "birthday", "2025-01-01");
        Assert.StartsWith("2024-01-31", Assert.Single((await user.JsonAsync("wallet", "list")).Items("wallets")).Text("birthday"));
    }

    /// <summary>Pays one of the wallet's addresses from another data folder, so that its own cache learns nothing.</summary>
    private static async Task GiveAsync(Hodler me, string amount, params string[] which)
    {
        var address = (await me.User.JsonAsync(["address", .. which])).Text("address");
        using var other = new User { Options = ["-n", "litecoin-regtest", "--url", me.Node.Url] };
        await other.JsonAsync("faucet", amount, address);
    }
}
