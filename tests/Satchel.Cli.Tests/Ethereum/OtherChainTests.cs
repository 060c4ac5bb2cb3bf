using System.Numerics;

namespace Satchel.Cli.Tests;

public sealed class OtherChainTests
{
    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task AChainWithNoBaseFeeGetsReplayProtectedLegacyTransactions()
    {
        using var dev = await Developer.StartAsync("--hardfork", "berlin", "--no-mining");

        var first = await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        var bumped = await dev.User.JsonAsync("bump", first.Text("id"), "--yes", "--no-wait");
        await dev.Anvil.CallAsync("evm_mine");

        var mined = await dev.OnChainAsync(bumped);
        Assert.Equal(("0x0", "0x7a69"), (mined.Text("type"), mined.Text("chainId")));
        Assert.Equal(BigInteger.Pow(10, 18), await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task MaxLeavesRoomForARollupsFees()
    {
        using var dev = await Developer.StartAsync();
        await dev.Anvil.CallAsync(
            "anvil_setCode",
            "0x420000000000000000000000000000000000000F",
            (await Solidity.ContractAsync("GasPriceOracle")).Runtime
        );
        var size = (await dev.User.JsonAsync("send", _payee, "max", "--dry-run"))
            .GetProperty("explanation")
            .Items("fields")
            .Sum(field => field.GetProperty("length").GetInt32());

        await dev.User.JsonAsync("send", _payee, "max", "--yes");

        // anvil charges neither fee, so the room is what is left.
        Assert.Equal(((size * 1000 * 3 / 2) + (21_000 * 3)) * BigInteger.Pow(10, 9), await dev.Anvil.BalanceAsync(Anvil.FirstAddress));
    }
}
