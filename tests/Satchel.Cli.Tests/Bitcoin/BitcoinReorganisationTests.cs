namespace Satchel.Cli.Tests;

public sealed class BitcoinReorganisationTests
{
    [Theory]
    [InlineData("core")]
    [InlineData("esplora")]
    public async Task APaymentThatAReorganisationRemovedIsSentAgainAndBecomesFinal(string backend)
    {
        using var hodler = await Hodler.StartAsync(backend);
        await hodler.FundAsync("segwit", "2");
        var payee = LitecoindNetwork.RandomAddress();
        string[] pay = ["send", "--batch", hodler.User.Files.Write("list.csv", $"{payee},1\n"), "--fee-rate", "20", "--yes"];
        var id = (await hodler.User.JsonAsync(pay)).Items("payments")[0].Text("id");
        var block = (await hodler.Node.MineAsync())[0];
        Assert.Equal("confirmed", (await hodler.User.JsonAsync(pay)).Items("payments")[0].Text("status"));

        await ReorganiseAsync(hodler.Node, block.GetString()!);

        Assert.Equal("unknown", (await hodler.User.RunAsync("tx", id, "--json")).Json().Text("state"));
        Assert.Equal(
            "unknown",
            (await hodler.User.JsonAsync("history")).Items("payments").Single(row => row.Text("id") == id).Text("state")
        );
        await hodler.User.JsonAsync(pay);
        await hodler.Node.MineAsync(5);
        Assert.Equal((100_000_000, false), (await hodler.BalanceAsync(payee), await IsFinalAsync()));
        await hodler.Node.MineAsync();
        Assert.True(await IsFinalAsync());

        async Task<bool> IsFinalAsync() => (await hodler.User.JsonAsync("tx", id)).GetProperty("final").GetBoolean();
    }

    /// <summary>Puts two empty blocks in a block's place, and has the mempool forget what that held: it expires when another is undone.</summary>
    private static async Task ReorganiseAsync(Litecoind node, string block)
    {
        await node.CallAsync("invalidateblock", block);
        for (var count = 0; count < 3; count++)
        {
            block = (await node.CallAsync("generateblock", Litecoind.Nowhere, Array.Empty<string>())).Text("hash");
        }

        await node.CallAsync("setmocktime", DateTimeOffset.UtcNow.AddDays(15).ToUnixTimeSeconds());
        await node.CallAsync("invalidateblock", block);
        await node.CallAsync("setmocktime", 0);
        Assert.Equal(0, (await node.CallAsync("getrawmempool")).GetArrayLength());
    }
}
