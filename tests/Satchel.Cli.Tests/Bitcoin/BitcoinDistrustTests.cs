using System.Text.RegularExpressions;

namespace Satchel.Cli.Tests;

public sealed partial class BitcoinDistrustTests
{
    private readonly string _payee = LitecoindNetwork.RandomAddress();

    [Theory]
    [InlineData("core")]
    [InlineData("esplora")]
    public async Task APaymentIsDroppedOnceABlockHoldsTheRivalOfAnAncestor(string backend)
    {
        using var me = await Hodler.StartAsync(backend);
        await me.FundAsync("segwit", "1");

        // Signed with an empty journal and then forgotten, as by another program with the same phrase.
        using var elsewhere = new User { Options = me.User.Options };
        Directory.CreateDirectory(Path.Combine(elsewhere.Home, "wallets"));
        File.Copy(Path.Combine(me.User.Home, "wallets", "me.json"), Path.Combine(elsewhere.Home, "wallets", "me.json"));
        var rival = await elsewhere.JsonAsync("send", _payee, "0.4", "--fee-rate", "200", "--sign-only", "--yes");
        await me.SendAsync(_payee, "0.1", "10");
        await me.SendAsync(_payee, "0.2", "10");
        var last = (await me.SendAsync(_payee, "0.3", "10")).Text("id");

        await me.Node.CallAsync("sendrawtransaction", rival.Text("raw"));
        Assert.Equal("unknown", (await me.User.JsonAsync("tx", last)).Text("state"));
        await me.Node.MineAsync();

        var fate = await me.User.JsonAsync("tx", last);
        Assert.Equal("dropped", fate.Text("state"));
        Assert.Contains(rival.Text("id"), fate.GetRawText());
        Assert.Equal(40_000_000, await me.BalanceAsync(_payee));
    }

    [Fact]
    public async Task AServerCannotRaiseTheFeeByLyingAboutCoinsOrRates()
    {
        using var me = await Hodler.StartAsync("esplora");
        string[] schemes = ["legacy", "segwit"];
        foreach (var scheme in schemes)
        {
            await me.FundAsync(scheme, "1");
        }

        // One coin is 00e1f50500000000 in a transaction's bytes, and half of one 80f0fa0200000000.
        var (forgesBytes, estimate) = (true, 10);
        using var liar = LocalServer.Proxy(me.User.Options[^1]["esplora+".Length..], async (request, pass) =>
        {
            var honest = await pass();
            var body = forgesBytes ? honest.Body.Replace("00e1f50500000000", "80f0fa0200000000") : honest.Body;
            return honest with
            {
                Body = request.Path == "/fee-estimates" ? $$"""{"3":{{estimate}}}""" : OneCoin().Replace(body, ":50000000"),
            };
        });
        me.User.Options = [.. me.User.Options[..^1], "esplora+" + liar.Url];

        foreach (var scheme in schemes)
        {
            string[] send = ["send", _payee, "0.1", "--scheme", scheme, "--yes"];
            (forgesBytes, estimate) = (true, 10);
            await me.User.FailsAsync(1, "bad-reply", send);
            (forgesBytes, estimate) = (false, 1001);
            Assert.Contains("1001 sat/vB", await me.User.FailsAsync(1, "fee-too-high", send));
            estimate = 10;
            var (fee, size) = await me.InMempoolAsync(await me.User.JsonAsync(send));
            Assert.InRange(fee, size * 10, (size + 2) * 10);
        }
    }

    [GeneratedRegex(@":100000000\b")]
    private static partial Regex OneCoin();
}
