namespace Satchel.Cli.Tests;

public sealed class BitcoinPaymentTests
{
    private static readonly string[] Schemes = ["legacy", "nested", "segwit", "taproot"];

    private readonly string _payee = LitecoindNetwork.RandomAddress();

    [Theory]
    [InlineData("core")]
    [InlineData("esplora")]
    public async Task EachAccountTypePaysBumpsAndCancelsToEachAtTheRateAsked(string backend)
    {
        using var me = await Hodler.StartAsync(backend);
        var payees = await Task.WhenAll(
            Schemes.Select(async scheme =>
                (await me.User.PipeAsync(User.AnvilPhrase, "derive", "--scheme", scheme, "--json"))
                    .Json()
                    .Items("accounts")[0]
                    .Text("address")
            )
        );
        foreach (var scheme in Schemes)
        {
            await me.FundAsync(scheme, "1", "1", "1");
            foreach (var payee in payees)
            {
                var (fee, size) = await me.InMempoolAsync(await me.SendAsync(payee, "0.1", "12.5", "--scheme", scheme));
                Assert.InRange(fee / (decimal)size, 12.5m, 12.5m * 1.02m);
            }

            await me.Node.MineAsync();
            var first = await me.SendAsync(_payee, "1.2", "10", "--scheme", scheme);
            var (bumpedFee, bumpedSize) = await me.InMempoolAsync(
                await me.User.JsonAsync("bump", first.Text("id"), "--fee-rate", "40", "--yes")
            );
            Assert.InRange(bumpedFee / (decimal)bumpedSize, 40, 40 * 1.02m);
            await me.Node.MineAsync();

            var regretted = await me.SendAsync(_payee, "max", "10", "--scheme", scheme);
            var cancelled = await me.User.JsonAsync("cancel", regretted.Text("id"), "--yes");
            await me.Node.MineAsync();
            Assert.Equal("dropped", (await me.User.JsonAsync("tx", regretted.Text("id"))).Text("state"));
            Assert.Equal("confirmed", (await me.User.JsonAsync("tx", cancelled.Text("id"))).Text("state"));
        }

        Assert.Equal(480_000_000, await me.BalanceAsync(_payee));
        foreach (var payee in payees)
        {
            Assert.Equal(40_000_000, await me.BalanceAsync(payee));
        }

        Assert.Equal(
            Schemes,
            (await me.User.JsonAsync("wallet", "scan")).Items("accounts").Select(account => account.Text("scheme")).Order()
        );
    }

    [Fact]
    public async Task ChangeIsAvoidedWhereCoinsFitAndDustChangeIsToldOf()
    {
        using var me = await Hodler.StartAsync();
        await me.FundAsync("segwit", "5", "0.3", "0.2", "0.07");

        // Two inputs and an output take 177 vB, so 1,000 sat are left: too little for change.
        var sent = await me.SendAsync(_payee, "49997230sat", "10");

        var decoded = await me.DecodedAsync(sent);
        Assert.Equal((2, 1, 2770), (decoded.Items("vin").Count, decoded.Items("vout").Count, (await me.InMempoolAsync(sent)).Fee));
        Assert.Contains("1000 sat left over", Assert.Single(sent.Items("warnings")).GetString());
        Assert.Equal(("5.57", "-0.5"), await me.OwnBalanceAsync());
    }

    [Fact]
    public async Task CoinsCanBeChosenAndARateIsAskedFor()
    {
        using var me = await Hodler.StartAsync();
        await me.FundAsync("segwit", "5", "1");
        var coins = (await me.User.JsonAsync("btc", "utxos")).Items("utxos");
        Assert.Equal([("5", "m/84'/1'/0'/0/0"), ("1", "m/84'/1'/0'/0/1")], coins.Select(coin => (coin.Text("amount"), coin.Text("path"))));
        var large = coins[0].Text("coin");

        Assert.Contains("--fee-rate", await me.User.FailsAsync(2, "fee-rate-needed", "send", _payee, "0.5", "--yes"));
        await me.User.FailsAsync(1, "fee-too-low", "send", _payee, "0.5", "--yes", "--fee-rate", "0.01");
        await me.User.FailsAsync(1, "fee-too-high", "send", _payee, "0.01", "--yes", "--fee-rate", "9000");
        await me.User.FailsAsync(1, "insufficient-funds", "send", _payee, "5.5", "--yes", "--fee-rate", "10", "--coin", large);
        var sent = await me.SendAsync($"litecoin:{_payee.ToUpperInvariant()}?amount=0.5&label=x", "0.5", "10", "--coin", large);

        Assert.Equal(coins[0].Text("id"), Assert.Single((await me.DecodedAsync(sent)).Items("vin")).Text("txid"));
        await me.User.FailsAsync(1, "bad-coin", "send", _payee, "0.1", "--yes", "--fee-rate", "10", "--coin", large);
        await me.User.FailsAsync(2, "ambiguous-amount", "send", $"litecoin:{_payee}?amount=0.5", "5", "--yes");
        Assert.Equal("m/84'/1'/0'/0/2", (await me.User.JsonAsync("address")).Text("path"));
    }

    [Fact]
    public async Task DustIsExactlyWhatTheNodeRefuses()
    {
        using var me = await Hodler.StartAsync();
        await me.FundAsync("segwit", "1");
        foreach (var (scheme, least) in Schemes.Zip([5460, 5400, 2940, 3300]))
        {
            var payee = (await me.User.JsonAsync("address", "--scheme", scheme)).Text("address");
            await me.User.FailsAsync(1, "dust", "send", payee, $"{least - 1}sat", "--fee-rate", "10", "--yes");
            await me.InMempoolAsync(await me.SendAsync(payee, $"{least}sat", "10"));

            var coin = (await me.User.JsonAsync("btc", "utxos")).Items("utxos")[0];
            var below = await me.Node.CallAsync(
                "createrawtransaction",
                new[] { new { txid = coin.Text("id"), vout = coin.GetProperty("output") } },
                new Dictionary<string, decimal> { [payee] = (least - 1) / 1e8m }
            );
            Assert.Equal("dust", (await me.Node.CallAsync("testmempoolaccept", new[] { below }, 0))[0].Text("reject-reason"));
        }
    }

    [Fact]
    public async Task APaymentWhoseChangeWasSpentIsNotReplaced()
    {
        using var me = await Hodler.StartAsync();
        await me.FundAsync("segwit", "1");
        var parent = await me.SendAsync(_payee, "0.1", "10");
        var child = await me.SendAsync(_payee, "0.2", "10");

        Assert.Contains(child.Text("id"), await me.User.FailsAsync(1, "not-replaceable", "bump", parent.Text("id"), "--yes"));
        await me.User.FailsAsync(1, "fee-too-low", "bump", child.Text("id"), "--fee-rate", "10", "--yes");
        await me.User.JsonAsync("bump", child.Text("id"), "--yes");

        // Either version of the child may be mined, so the change of neither can be built on.
        await me.User.FailsAsync(1, "insufficient-funds", "send", _payee, "0.3", "--fee-rate", "10", "--yes");
        await me.Node.MineAsync();
        Assert.Equal(30_000_000, await me.BalanceAsync(_payee));
    }

    [Theory]
    [InlineData("core")]
    [InlineData("esplora")]
    public async Task HistoryAndBalanceFollowAReorganisation(string backend)
    {
        using var me = await Hodler.StartAsync(backend);
        await me.FundAsync("segwit", "2");
        var sent = await me.SendAsync(_payee, "0.5", "10");
        var block = (await me.Node.MineAsync(1, (await me.User.JsonAsync("address")).Text("address")))[0].GetString();

        var history = (await me.User.JsonAsync("history")).Items("payments");
        var listed = history.Single(payment => payment.Text("id") == sent.Text("id"));
        Assert.Equal(
            (-0.5m - Payer.Number(sent, "fee"), sent.Text("fee"), 1),
            (Payer.Number(listed, "net"), listed.Text("fee"), listed.GetProperty("confirmations").GetInt32())
        );
        Assert.Equal(["confirmed", "confirmed", "pending"], history.Select(payment => payment.Text("status")).Order());
        Assert.Equal(50 + Payer.Number(sent, "fee"), Payer.Number(await me.User.JsonAsync("balance"), "pending"));

        await me.Node.CallAsync("invalidateblock", block);

        Assert.Equal(("2", listed.Text("net")), await me.OwnBalanceAsync());
        Assert.Equal("pending", (await me.User.JsonAsync("tx", sent.Text("id"))).Text("status"));
    }

    [Fact]
    public async Task AFreshRegtestChainGetsAJournalOfItsOwn()
    {
        using var me = await Hodler.StartAsync();
        await me.FundAsync("segwit", "1");
        await me.SendAsync(_payee, "0.5", "10");
        using var fresh = await Litecoind.StartAsync();
        await fresh.MineAsync();
        me.User.Options = [.. me.User.Options[..^1], fresh.Url];

        Assert.Empty((await me.User.JsonAsync("pending")).Items("payments"));
        Assert.Equal(("0", "0"), await me.OwnBalanceAsync());
    }
}
