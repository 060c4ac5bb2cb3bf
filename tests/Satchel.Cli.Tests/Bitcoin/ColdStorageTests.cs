using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class ColdStorageTests
{
    private readonly string _payee = LitecoindNetwork.RandomAddress();

    [Theory]
    [InlineData("core", "bump", 150_000_000)]
    [InlineData("esplora", "cancel", 0)]
    public async Task APaymentThatWasSignedElsewhereHasItsTrueAmountAndCanBeReplaced(string backend, string replace, long paid)
    {
        using var hodler = await Hodler.StartAsync(backend);
        await hodler.FundAsync("segwit", "2");
        var raw = await SignElsewhereAsync(hodler);

        var sent = await hodler.User.JsonAsync("broadcast", raw);

        Assert.Equal(("1.5", _payee), (sent.Text("amount"), sent.Text("to")));
        Assert.Equal("1.5", (await hodler.User.RunAsync("tx", sent.Text("id"), "--json")).Json().Text("amount"));
        await hodler.User.JsonAsync(replace, sent.Text("id"), "--fee-rate", "60", "--yes");
        await hodler.Node.MineAsync();
        Assert.Equal(paid, await hodler.BalanceAsync(_payee));
        Assert.Equal("dropped", (await hodler.User.RunAsync("tx", sent.Text("id"), "--json")).Json().Text("state"));
    }

    [Fact]
    public async Task TheSumOfAStrangersOutputsIsNotCalledAnAmount()
    {
        using var hodler = await Hodler.StartAsync();
        await hodler.FundAsync("segwit", "2");
        using var stranger = new User { Options = hodler.User.Options };

        var sent = await stranger.JsonAsync("broadcast", await SignElsewhereAsync(hodler));

        var total = (await hodler.DecodedAsync(sent)).Items("vout").Sum(output => output.GetProperty("value").GetDecimal());
        Assert.Equal((JsonValueKind.Null, total), (sent.GetProperty("amount").ValueKind, Payer.Number(sent, "outputTotal")));
        Assert.DoesNotContain("Amount", (await stranger.RunAsync("tx", sent.Text("id"))).Output);
    }

    [Theory]
    [InlineData("bump", "faster.psbt", 150_000_000)]
    [InlineData("cancel", "cancel.txt", 0)]
    public async Task AReplacementIsPreparedAndSignedElsewhere(string replace, string file, long paid)
    {
        using var hodler = await Hodler.StartAsync();
        await hodler.FundAsync("segwit", "2");
        var sent = await hodler.SendAsync(_payee, "1.5", "20");
        var (unsigned, signed) = (hodler.User.Files[file], hodler.User.Files["signed-" + file]);

        await hodler.User.JsonAsync(replace, sent.Text("id"), "--fee-rate", "60", "--prepare", unsigned);
        await hodler.User.JsonAsync("sign", "--transaction", unsigned, "--out", signed, "--yes");
        var second = await hodler.User.JsonAsync("broadcast", signed);

        Assert.Equal(file.EndsWith(".psbt", StringComparison.Ordinal) ? "psbt" : "cHNi", File.ReadAllText(unsigned)[..4]);
        Assert.Equal(sent.Text("id"), second.Text("replaces"));
        await hodler.Node.MineAsync();
        Assert.Equal(paid, await hodler.BalanceAsync(_payee));
    }

    [Fact]
    public async Task APreparedPaymentThatAnotherWalletGaveAnotherFeeKeepsItsKey()
    {
        using var hodler = await Hodler.StartAsync();
        await hodler.FundAsync("segwit", "2");
        string[] prepare = ["send", _payee, "1.5", "--fee-rate", "90", "--id", "rent", "--prepare", hodler.User.Files["unsigned.psbt"]];
        await hodler.User.JsonAsync(prepare);

        var sent = await hodler.User.JsonAsync("broadcast", await SignElsewhereAsync(hodler));
        await hodler.Node.MineAsync(6);

        Assert.Equal(sent.Text("id"), (await hodler.User.JsonAsync(prepare)).Text("id"));
    }

    /// <summary>Signs with a copy of the wallet, so that the user's own journal knows nothing of it.</summary>
    private async Task<string> SignElsewhereAsync(Hodler hodler)
    {
        using var elsewhere = new User { Options = hodler.User.Options };
        ReleaseFolder.Copy(Path.Combine(hodler.User.Home, "wallets"), Path.Combine(elsewhere.Home, "wallets"));
        return (await elsewhere.JsonAsync("send", _payee, "1.5", "--fee-rate", "20", "--sign-only", "--yes")).Text("raw");
    }
}
