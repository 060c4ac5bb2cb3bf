using System.Collections.Concurrent;
using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class ContractReadTests
{
    private const string OldAbi = """
        [{"constant":true,"inputs":[],"name":"name","outputs":[{"name":"","type":"string"}],"payable":false,"type":"function"},
         {"constant":false,"inputs":[{"name":"next","type":"string"}],"name":"changeName","outputs":[],"payable":false,"type":"function"}]
        """;

    [Fact]
    public async Task ReadChangeAndReadAgainWithAnOldAbi()
    {
        using var dev = await Developer.StartAsync();
        var (address, _) = await dev.RunDeployAsync("Nameplate", "Alice");
        var abi = dev.User.Files.Write("old.abi", OldAbi);
        Assert.Equal(["name=Alice"], Values(await dev.User.JsonAsync("eth", "read", address, "--abi", abi)));

        await dev.User.JsonAsync("eth", "write", address, "changeName", "Bob\e[2J", "--abi", abi, "-y");
        Assert.Contains("name  string  \"Bob\\u{1b}[2J\"", (await dev.User.RunAsync("eth", "read", address, "--abi", abi)).Exits(0).Output);
        Assert.Equal(["name=Alice"], Values(await dev.User.JsonAsync("eth", "read", address, "--abi", abi, "--block", "1")));
        await dev.User.FailsAsync(2, "no-code", "eth", "read", address, "--abi", abi, "--block", "0");
    }

    [Fact]
    public async Task AViewThatRevertsDoesNotHideTheOthers()
    {
        using var dev = await Developer.StartAsync();
        var (address, abi) = await dev.RunDeployAsync("Workshop", "0");
        var rows = (await dev.User.JsonAsync("eth", "read", address, "--abi", abi, "-w", "dev"))
            .Items("values")
            .ToDictionary(row => row.Text("name"));
        Assert.Equal(["broken", "caller", "jobsHash", "picked", "sizes"], rows.Keys);
        Assert.Contains("out of order", rows["broken"].Text("error"));
        Assert.Equal(Anvil.FirstAddress, rows["caller"].Text("value"));
        Assert.Equal("7", rows["sizes"].GetProperty("value").Text("width"));
    }

    [Fact]
    public async Task WatchPrintsWhatChangesAndOutlastsANodesTrouble()
    {
        using var dev = await Developer.StartAsync();
        var (address, abi) = await dev.RunDeployAsync("Nameplate", "Alice");
        var (output, refusals) = (new Lines(), 0);
        using var proxy = dev.Intercept(request =>
            !output.All.IsEmpty && request.Method == "eth_call" && Interlocked.Increment(ref refusals) == 1
                ? request.Error(-32603, "internal error")
                : null
        );
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Ct);
        var watching = dev.User.RunAsync(
            new FakeTerminal(dev.User.Variables, [], null) { Output = output },
            ["eth", "read", address, "--abi", abi, "--watch", "--json"],
            stop.Token
        );

        await UntilAsync("the first reading is printed", () => Task.FromResult(output.All.Count == 1));
        await dev.Anvil.CastAsync("send", address, "changeName(string)", "Bob", "--private-key", Anvil.FirstKey, "--async");
        await UntilAsync("the change is printed", () => Task.FromResult(output.All.Count == 2));
        await stop.CancelAsync();

        Assert.Contains("Still watching", (await watching).Exits(0).Error);
        Assert.Equal(
            [
                ["changes=0", "name=Alice", $"owner={Anvil.FirstAddress}"],
                ["changes=1", "name=Bob"],
            ],
            output.All.Select(line => Values(JsonElement.Parse(line)))
        );
    }

    [Fact]
    public async Task CallCarriesNestedValuesThereAndBack()
    {
        const string Signature = "echo((address,int64[],string)[],bytes2[2])";
        string[] arguments = [$"[({Anvil.FirstAddress},[-1,2],hi)]", "[0x0102,0x0304]"];
        using var dev = await Developer.StartAsync();
        var (address, abi) = await dev.RunDeployAsync("Workshop", "0");

        var result = await dev.User.JsonAsync(["eth", "call", address, "echo", .. arguments, "--abi", abi]);
        Assert.Equal(await dev.Anvil.CastAsync("call", [address, Signature, .. arguments]), result.Text("raw"));
        Assert.Equal(
            $$"""[[{"client":"{{Anvil.FirstAddress}}","offsets":["-1","2"],"note":"hi"}],["0x0102","0x0304"]]""",
            JsonSerializer.Serialize(result.GetProperty("values"))
        );
        Assert.Equal("7\ntrue\n", (await dev.User.RunAsync("eth", "call", address, "sizes()(uint8,bool)")).Exits(0).Output);
        await dev.User.FailsAsync(1, "bad-output", "eth", "call", address, "sizes()(bool)");
        Assert.Contains("--from", await dev.User.FailsAsync(1, "insufficient-funds", "eth", "call", address, "fund()", "--value", "1"));
    }

    private static string[] Values(JsonElement snapshot) =>
        [.. snapshot.Items("values").Select(row => $"{row.Text("name")}={row.Text("value")}")];

    /// <summary>Output that a test can look at while the command runs.</summary>
    private sealed class Lines : StringWriter
    {
        public ConcurrentQueue<string> All { get; } = new();

        public override void WriteLine(string? value) => All.Enqueue(value!);
    }
}
