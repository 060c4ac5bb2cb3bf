namespace Satchel.Cli.Tests;

public sealed class BitcoinBatchTests
{
    [Fact]
    public async Task AListIsOneTransactionAndItsBumpLeavesItPaidOnce()
    {
        using var me = await Hodler.StartAsync();
        await me.FundAsync("segwit", "1", "1");
        var (ann, bob, list) = (LitecoindNetwork.RandomAddress(), LitecoindNetwork.RandomAddress(), me.User.Files["list.csv"]);
        await File.WriteAllLinesAsync(list, ["address,amount", $"{ann},0.5", $"{bob},0.25", $"{ann},0.5"], Ct);
        string[] send = ["send", "--batch", list, "--fee-rate", "10", "--yes"];

        var rows = (await me.User.JsonAsync(send)).Items("payments");
        var id = Assert.Single(rows.Select(row => row.Text("id")).Distinct());
        Assert.Equal(4, (await me.DecodedAsync(rows[0])).GetProperty("vout").GetArrayLength());
        var bumped = (await me.User.JsonAsync("bump", id, "--fee-rate", "40", "--yes")).Text("id");
        await me.User.JsonAsync(send);
        Assert.Equal(bumped, Assert.Single((await me.Node.CallAsync("getrawmempool")).EnumerateArray()).GetString());
        await me.Node.MineAsync();
        var again = await me.User.JsonAsync(send);
        await me.Node.MineAsync();

        Assert.All(again.Items("payments"), row => Assert.Equal((bumped, "confirmed"), (row.Text("id"), row.Text("status"))));
        Assert.Equal((100_000_000, 25_000_000), (await me.BalanceAsync(ann), await me.BalanceAsync(bob)));
    }

    [Fact]
    public async Task EveryDustRowIsNamedByLineAndNothingIsSent()
    {
        using var me = await Hodler.StartAsync();
        await me.FundAsync("segwit", "1");
        var (ann, list) = (LitecoindNetwork.RandomAddress(), me.User.Files["list.csv"]);
        await File.WriteAllLinesAsync(list, ["address,amount", $"{ann},0.00000001", $"{ann},0.25", $"{ann},0.00000002"], Ct);

        var message = await me.User.FailsAsync(2, "bad-rows", "send", "--batch", list, "--fee-rate", "10", "--yes");

        Assert.Matches("^2 rows .*Line 2: .* is dust.*Line 4: .* is dust", message);
        Assert.Equal(0, (await me.Node.CallAsync("getrawmempool")).GetArrayLength());
    }
}
