using System.Text.Json;
using System.Web;

namespace Satchel.Cli.Tests;

public sealed class AccountHistoryTests
{
    private readonly string _holder = AnvilNetwork.RandomAddress();

    [Theory]
    [InlineData("none")]
    [InlineData("ots_")]
    public async Task ANodesIndexOrTracesListWhatWasReceivedAndFinalBlocksAreReadOnce(string barred)
    {
        using var real = await Mainnet.StartAsync("--slots-in-an-epoch", "1");
        var (forwarder, quitter, careless) = (AnvilNetwork.RandomAddress(), AnvilNetwork.RandomAddress(), AnvilNetwork.RandomAddress());

        // Each passes on what it is sent. The second then reverts, which the third, who calls it, ignores.
        await real.Anvil.CallAsync("anvil_setCode", forwarder, $"0x5f5f5f5f3473{_holder[2..]}5af100");
        await real.Anvil.CallAsync("anvil_setCode", quitter, $"0x5f5f5f5f3473{_holder[2..]}5af15f5ffd");
        await real.Anvil.CallAsync("anvil_setCode", careless, $"0x5f5f5f5f3473{quitter[2..]}5af100");
        foreach (var (payee, ether) in new[] { (_holder, 1), (forwarder, 2), (careless, 3) }.Concat(Enumerable.Repeat((_holder, 4), 30)))
        {
            await real.Anvil.CallAsync(
                "eth_sendTransaction",
                new
                {
                    from = Anvil.FirstAddress,
                    to = payee,
                    gas = "0x30000",
                    value = $"0x{ether * 1_000_000_000_000_000_000L:x}",
                }
            );
        }

        await real.Anvil.CallAsync("anvil_mine", 400);
        var reads = 0;
        real.Answer = request =>
        {
            reads += request.Body.Contains("eth_getTransactionReceipt", StringComparison.Ordinal) ? 1 : 0;
            return request.Method.StartsWith(barred, StringComparison.Ordinal) ? request.Error(-32601, "Method not found") : null;
        };

        var history = await real.User.JsonAsync("history", _holder);
        reads = 0;
        var again = await real.User.JsonAsync("history", _holder);

        Assert.Equal([.. Enumerable.Repeat("4", 30), "2", "1"], Amounts(history));
        Assert.Equal((forwarder, true), (history.Items("payments")[30].Text("from"), history.GetProperty("complete").GetBoolean()));
        Assert.Equal((history.GetRawText(), 0), (again.GetRawText(), reads));
    }

    [Fact]
    public async Task AServiceIsPagedByBlockAndAskedOnlyIfTheUserNamedIt()
    {
        const int Rows = 1_200;
        using var real = await Mainnet.StartAsync();
        using var aged = LocalServer.Proxy(real.Anvil.Url, request =>
            request.Method == "eth_blockNumber" ? request.Result("0x1000") : null
        );
        using var node = new HostedEthereum(aged.Url, "publicnode");
        var limited = true;
        using var service = new LocalServer(request => Etherscan(request, Rows, ref limited));
        real.Use(node.Url);
        Assert.Contains("--history-url", (await real.User.JsonAsync("history", _holder)).Text("limitation"));
        real.User.Options = [];
        await real.User.JsonAsync(
            "network",
            "set",
            "ethereum",
            "--url",
            node.Url,
            "--history-url",
            service.Url + "/v2/api?chainid=1&apikey=${KEY}"
        );
        real.User.Variables["KEY"] = "secret-key";

        var history = await real.User.JsonAsync("history", _holder, "-n", "ethereum", "--limit", "5000");

        Assert.Equal(
            Enumerable.Range(1, Rows).Reverse().Select(row => $"{row}"),
            Amounts(history).Order(Comparer<string>.Create((a, b) => int.Parse(b) - int.Parse(a)))
        );
        Assert.True(history.GetProperty("complete").GetBoolean());
        Assert.All(service.Requests, request => Assert.StartsWith("/v2/api?chainid=1&apikey=secret-key&", request.Path));
    }

    private static IEnumerable<string> Amounts(JsonElement history) => history.Items("payments").Select(row => row.Text("amount"));

    /// <summary>Row N pays N ether, three rows to a block. The fields are Blockscout's, and the refusal is Etherscan's.</summary>
    private Response Etherscan(Request request, int count, ref bool limited)
    {
        if (limited)
        {
            limited = false;
            return new(200, """{"status":"0","message":"NOTOK","result":"Max rate limit reached"}""");
        }

        var query = HttpUtility.ParseQueryString(request.Path.Split('?')[1]);
        var rows = Enumerable
            .Range(1, query["action"] == "txlist" ? count : 0)
            .Reverse()
            .Where(row => row / 3 >= int.Parse(query["startblock"]!) && row / 3 <= int.Parse(query["endblock"]!))
            .Take(int.Parse(query["offset"]!))
            .Select(row => new
            {
                blockNumber = $"{row / 3}",
                timeStamp = "1700000000",
                hash = $"0x{row:x64}",
                from = Anvil.FirstAddress.ToLowerInvariant(),
                to = _holder.ToLowerInvariant(),
                value = $"{row}000000000000000000",
                gasPrice = "1",
                gasUsed = "21000",
                isError = "0",
                input = "0x",
            })
            .ToList();
        return new(
            200,
            JsonSerializer.Serialize(
                new
                {
                    status = rows.Count > 0 ? "1" : "0",
                    message = rows.Count > 0 ? "OK" : "No transactions found",
                    result = rows,
                }
            )
        );
    }
}
