using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class TokenHistoryTests
{
    private const string Transfer = "transfer(address,uint256)";

    [Fact]
    public async Task TheJournalIsJoinedWithTokenLogs()
    {
        using var dev = await Developer.StartAsync();
        var (token, other) = (await dev.PlaceAsync("Dollar"), TestContracts.Stranger);
        await dev.User.JsonAsync("send", other, "5", "--token", token, "--yes");
        await dev.Anvil.CastAsync("send", "--unlocked", "--from", other, token, Transfer, Anvil.FirstAddress, "2000000");
        await dev.User.JsonAsync("send", other, "1", "--yes");
        await dev.InvokeAsync(token, Transfer, Anvil.FirstAddress, "3000000");
        await dev.InvokeAsync(token, Transfer, other, "0");
        await dev.InvokeAsync(await dev.PlaceAsync("Collectible"), Transfer, other, "7");
        await dev.InvokeAsync(await dev.PlaceAsync("Undecided"), Transfer, other, "8");
        var doomed = await dev.User.JsonAsync("send", other, "4", "--token", token, "--yes", "--sign-only");
        await dev.Anvil.CastAsync("send", "--unlocked", "--from", other, token, "setMood(uint8)", "2");
        (await dev.User.RunAsync("broadcast", doomed.Text("raw"))).Exits(1);

        using var bare = new HostedEthereum(dev.Anvil.Url, "reth");
        dev.User.Options = ["-n", "anvil", "--url", bare.Url];

        var history = await dev.User.JsonAsync("history");

        string[] expected =
        [
            "failed out 4 USD",
            "confirmed self 3 USD",
            "confirmed out 1 ETH",
            "confirmed in 2 USD",
            "confirmed out 5 USD",
        ];
        Assert.Equal(expected, Lines(history));
        Assert.Matches("cannot list.*1 transfer of contracts.*1 transfer of NFTs.*1 transfer of zero", history.Text("limitation"));
        Assert.Equal(expected[..2], Lines(await dev.User.JsonAsync("history", "--limit", "2")));
        Assert.Contains(token, (await dev.User.RunAsync("history")).Output);
    }

    [Fact]
    public async Task ATokenPaymentFromElsewhereIsOneRowWithItsFee()
    {
        using var dev = await Developer.StartAsync();
        await dev.InvokeAsync(await dev.PlaceAsync("Dollar"), Transfer, TestContracts.Stranger, "3000000");

        var history = await dev.User.JsonAsync("history");

        Assert.Equal(["confirmed out 3 USD", "confirmed out 0 ETH"], Lines(history));
        var spent = 10_000 - ((decimal)await dev.Anvil.BalanceAsync(Anvil.FirstAddress) / 1_000_000_000_000_000_000);
        Assert.Equal(spent, history.Items("payments").Sum(row => Payer.Number(row, "fee")));
    }

    [Fact]
    public async Task TheChainsOwnLogsOfEtherAreListedAsEther()
    {
        const string Emitter = "0xfffffffffffffffffffffffffffffffffffffffe";
        using var dev = await Developer.StartAsync();

        // Code that logs Transfer(caller, caller, 10^18), at the address of EIP-7708.
        var topic = (await Peers.CastAsync("sig-event", "Transfer(address,address,uint256)"))[2..];
        await dev.Anvil.CallAsync("anvil_setCode", Emitter, $"0x670de0b6b3a76400005f5233337f{topic}60205fa3");
        await dev.InvokeAsync(Emitter, "go()");
        using var bare = new HostedEthereum(dev.Anvil.Url, "reth");
        dev.User.Options = ["-n", "anvil", "--url", bare.Url];

        var history = await dev.User.JsonAsync("history");

        Assert.Equal(["confirmed self 1 ETH"], Lines(history));
        Assert.Equal(JsonValueKind.Null, history.Items("payments")[0].GetProperty("token").ValueKind);
    }

    [Theory]
    [InlineData(10, "limit of 200 requests")]
    [InlineData(0, "Transfers of tokens are missing. From the node's logs: The node refused eth_getLogs: too wide")]
    public async Task OnALongChainItSaysHowFarItLooked(long widest, string expected)
    {
        using var dev = await Developer.StartAsync();
        await dev.User.JsonAsync("send", TestContracts.Stranger, "1", "--yes");
        using var proxy = dev.Intercept(request =>
            request.Method switch
            {
                "eth_blockNumber" => request.Result($"0x{20_000_000:x}"),
                "ots_searchTransactionsBefore" or "trace_filter" => request.Error(-32601, "Method not found"),
                "eth_getLogs" => request.LogRange().Blocks > widest
                    ? request.Error(-32602, "too wide")
                    : request.Result(Array.Empty<int>()),
                _ => null,
            }
        );

        var history = await dev.User.JsonAsync("history");

        Assert.Equal(["confirmed out 1 ETH"], Lines(history));
        Assert.Contains(expected, history.Text("limitation"));
        Assert.InRange(proxy.Requests.Count(request => request.Method == "eth_getLogs"), 2, 200);
    }

    private static IEnumerable<string> Lines(JsonElement history) =>
        history.Items("payments").Select(row => $"{row.Text("status")} {row.Text("direction")} {row.Text("amount")} {row.Text("symbol")}");
}
