using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class LogsTests
{
    private const string Counted = "Counted(uint256 indexed number)";

    [Fact]
    public async Task EventsAreDecodedAndFiltered()
    {
        using var dev = await Developer.StartAsync();
        var (diary, abi) = (await dev.PlaceAsync("Diary"), dev.User.Files["Diary.json"]);
        File.WriteAllText(abi, (await Solidity.ContractAsync("Diary")).Abi);
        await dev.InvokeAsync(diary, "note(string,int16,string)", "work", "--", "-5", "dull\e[2J");
        await dev.InvokeAsync(diary, "note(string,int16,string)", "home", "7", "fine");
        await dev.InvokeAsync(diary, "count(uint256,uint256)", "1", "3");

        var all = await LogsAsync(diary, "--abi", abi);

        Assert.Equal(["Noted", "Noted", "Counted", "Counted", "Counted"], all.Select(log => log.Text("event")));
        Assert.Equal(
            [Anvil.FirstAddress, await Peers.CastAsync("keccak", "work"), "-5", "dull\e[2J"],
            all[0].GetProperty("arguments").EnumerateObject().Select(argument => argument.Value.GetString())
        );
        Assert.DoesNotContain('\e', (await dev.User.RunAsync("eth", "logs", diary, "--abi", abi)).Exits(0).Output);
        Assert.Equal(
            "fine",
            Assert.Single(await LogsAsync(diary, "Noted", "--abi", abi, "--topic", "tag=home")).GetProperty("arguments").Text("text")
        );
        Assert.Equal(["1", "3"], (await LogsAsync("any", Counted, "--topic", "number=3", "--topic", "1=1")).Select(Number));
        Assert.Single(await LogsAsync(diary, "--topic", $"1=0x{2:x64}"));
        Assert.Single(await LogsAsync(diary, "--from-block", "3", "--to-block", "3"));
        Assert.All(await LogsAsync(diary, "Counted(uint256)"), log => Assert.Contains("'indexed'", log.Text("problem")));
        Assert.Contains(
            "out of its range",
            (await LogsAsync(diary, "Noted(address,string indexed,int16 indexed,string)"))[0].Text("problem")
        );
        Assert.Contains(
            "author, tag",
            await dev.User.FailsAsync(2, "bad-topic", "eth", "logs", diary, "Noted", "--abi", abi, "--topic", "mood=7")
        );
        await dev.User.FailsAsync(2, "bad-argument", "eth", "logs", diary, Counted, "--topic", "number=many");
        await dev.User.FailsAsync(2, "bad-range", "eth", "logs", diary, "--from-block", "5");
        Assert.Contains("no contract", (await dev.User.RunAsync("eth", "logs", TestContracts.Stranger)).Exits(0).Error);

        async Task<List<JsonElement>> LogsAsync(params string[] arguments) =>
            (await dev.User.JsonAsync(["eth", "logs", .. arguments])).Items("logs");
    }

    /// <summary>Each provider's code, status and words; limits in the thousands are scaled down to suit a chain of 60 blocks.</summary>
    [Theory]
    [InlineData(20, 99, -32602, 200, "exceed maximum block range 20")]
    [InlineData(99, 4, -32005, 200, "query returned more than 10000 results")]
    [InlineData(16, 99, -32602, 200, "range 60 exceeds limit of 10000")]
    [InlineData(10, 99, -32600, 400, "Under the Free tier plan, you can make eth_getLogs requests with up to a 10 block range.")]
    [InlineData(99, 3, -32602, 200, "Log response size exceeded")]
    [InlineData(5, 99, -32615, 413, "eth_getLogs is limited to a 5 range")]
    [InlineData(1, 99, -32000, 200, "words that nobody has seen before")]
    public async Task TheRangeNarrowsUnderAProvidersLimit(int blocks, int results, int code, int status, string words)
    {
        using var dev = await Developer.StartAsync();
        var diary = await CountToFifteenAsync(dev);
        var refusals = 0;
        using var provider = LocalServer.Proxy(dev.Anvil.Url, async (request, pass) =>
        {
            var response = await pass();
            var isOver =
                request.Method == "eth_getLogs"
                && (request.LogRange().Blocks > blocks || JsonElement.Parse(response.Body).Items("result").Count > results);
            refusals += isOver ? 1 : 0;
            return isOver ? request.Error(code, words, status: status) : response;
        });
        dev.User.Options = ["-n", "anvil", "--url", provider.Url];

        var found = await dev.User.JsonAsync("eth", "logs", diary, Counted);

        Assert.Equal(Enumerable.Range(1, 15).Select(number => $"{number}"), found.Items("logs").Select(Number));
        Assert.True(found.GetProperty("complete").GetBoolean());
        Assert.InRange(refusals, 1, 12);
    }

    [Fact]
    public async Task AListThatStopsEarlySaysWhereToGoOn()
    {
        using var dev = await Developer.StartAsync();
        var diary = await CountToFifteenAsync(dev);

        var limited = (await dev.User.RunAsync("eth", "logs", diary, Counted, "--limit", "4", "--json")).Exits(0);
        Assert.Equal(["10", "11", "12", "13", "14", "15"], limited.Json().Items("logs").Select(Number));
        Assert.Contains("--to-block 37", limited.Error);

        using var pruned = dev.Intercept(request =>
            request.Method == "eth_getLogs" && request.LogRange().From < 45 ? request.Error(4444, "pruned history unavailable") : null
        );
        var partial = (await dev.User.RunAsync("eth", "logs", diary, Counted, "--json")).Exits(1);
        Assert.Equal(["13", "14", "15"], partial.Json().Items("logs").Select(Number));
        Assert.False(partial.Json().GetProperty("complete").GetBoolean());
        Assert.Matches("pruned history.*--to-block 44", partial.Error);

        using var busy = dev.Intercept(request =>
            request.Method == "eth_getLogs" ? request.Error(-32005, "request rate limited") with { Headers = "Retry-After: 0\r\n" } : null
        );
        await dev.User.FailsAsync(1, "node-error", "eth", "logs", diary);
        Assert.Single(busy.Requests.Where(request => request.Method == "eth_getLogs").DistinctBy(request => request.LogRange()));
    }

    private static string Number(JsonElement log) => log.GetProperty("arguments").Text("number");

    /// <summary>Three logs in each of the blocks 2, 14, 26, 38 and 50.</summary>
    private static async Task<string> CountToFifteenAsync(Developer dev)
    {
        var diary = await dev.PlaceAsync("Diary");
        for (var first = 1; first < 15; first += 3)
        {
            await dev.InvokeAsync(diary, "count(uint256,uint256)", $"{first}", $"{first + 2}");
            await dev.Anvil.CallAsync("anvil_mine", 11);
        }

        return diary;
    }
}
