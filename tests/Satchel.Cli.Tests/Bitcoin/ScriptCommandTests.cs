using System.Text.Json;
using NBitcoin;

namespace Satchel.Cli.Tests;

public sealed class ScriptCommandTests : IDisposable
{
    private readonly User _user = new();

    [Fact]
    public async Task RunGivesTheStackAfterEachStep()
    {
        var result = await _user.JsonAsync("btc", "script", "run", "1 OP_1ADD 2 OP_EQUAL");
        Assert.Equal(
            ["OP_1: 01", "OP_1ADD: 02", "OP_2: 02 02", "OP_EQUAL: 01"],
            result.Items("steps").Select(step => $"{step.Text("op")}: {Stack(step)}")
        );
        Assert.True(result.GetProperty("ok").GetBoolean());
    }

    [Theory]
    [InlineData("ADD 15 EQUAL", "10 5", 0)]
    [InlineData("ADD 15 EQUAL", "10 6", 1)]
    [InlineData("5a87", "10", 0)]
    [InlineData("'a.b' EQUAL", "0x612e62", 0)]
    [InlineData("-1 EQUAL", "-1", 0)]
    [InlineData("OP_NOPE", "1", 2)]
    public async Task TheExitCodeIsTheVerdict(string script, string unlock, int exitCode) =>
        (await _user.RunAsync("btc", "script", "run", script, "--unlock", unlock)).Exits(exitCode);

    [Fact]
    public async Task AsmAndDisasmAreOpposites()
    {
        var text = (await _user.RunAsync("btc", "script", "disasm", "6a4c01aa4d05")).Exits(0).Output;
        Assert.Equal("OP_RETURN OP_PUSHDATA1 0xaa raw:4d05\n", text);
        Assert.Equal("6a4c01aa4d05\n", (await _user.PipeAsync(text, "btc", "script", "asm", "-")).Exits(0).Output);
    }

    [Fact]
    public async Task TheDebuggerStepsBothWays()
    {
        var outcome = await _user.TypeAsync(
            ["b", "n", "n", "n", "b", "e", "n", "q"],
            "btc",
            "script",
            "debug",
            "7 TOALTSTACK 0 IF 2 ENDIF 1"
        );
        var frames = outcome.Exits(0).Output.Split("Step ")[1..];
        Assert.Equal("11234377", string.Concat(frames.Select(frame => frame[0])));
        Assert.Contains("Alt stack: 1 item, top first\n  [07]  7\nBranches: not taken", frames[4]);
        Assert.Equal(frames[3], frames[5]);
    }

    [Fact]
    public async Task ALongRunKeepsItsStartItsEndAndItsVerdict()
    {
        var script = "'" + new string('x', 520) + "'";
        var result = await _user.JsonAsync(
            "btc",
            "script",
            "run",
            string.Join(' ', Enumerable.Repeat(script, 15)) + " " + string.Join(' ', Enumerable.Repeat("3DUP", 200))
        );
        var steps = result.Items("steps");
        Assert.InRange(steps.Count, 16, 214);
        Assert.Equal((215, 615), (steps.Count + result.GetProperty("omitted").GetInt32(), steps[^1].Items("stack").Count));
    }

    [Theory]
    [InlineData("p2wpkh")]
    [InlineData("p2wsh")]
    [InlineData("p2tr")]
    public async Task ASpendHoldsOnlyWithItsTrueAmounts(string kind)
    {
        var (transaction, coins) = MadeUpBitcoin.Spend(kind, "p2pkh");
        string[] Command(int excess) =>
            [
                "btc",
                "script",
                "verify",
                transaction.ToHex(),
                .. coins.Select(spent => $"--prevout={spent.ScriptPubKey.ToHex()}:{spent.Value + Money.Satoshis(excess)}"),
            ];

        Assert.Equal($"{transaction.GetHash()}", (await _user.JsonAsync(Command(0))).Text("id"));
        Assert.NotEmpty((await _user.JsonAsync([.. Command(0), "--input", "0"])).Items("steps"));
        Assert.False((await _user.RunAsync([.. Command(1), "--json"])).Exits(1).Json().GetProperty("ok").GetBoolean());
        await _user.FailsAsync(2, "no-such-input", [.. Command(0), "--input", "9999"]);
        await _user.FailsAsync(2, "bad-prevout", [.. Command(0), "--prevout", "51:1"]);
    }

    [Fact]
    public async Task ASpendThatLitecoindTookHoldsUntilItIsChanged()
    {
        using var hodler = await Hodler.StartAsync();
        await hodler.FundAsync("segwit", "1", "1");
        var sent = await hodler.SendAsync(Litecoind.Nowhere, "1.5", "20");
        Assert.Equal(
            ["1", "1"],
            (await hodler.User.JsonAsync("btc", "script", "verify", sent.Text("id"))).Items("inputs").Select(input => input.Text("amount"))
        );

        // Another locktime, which the signatures do not cover.
        var changed = (await hodler.DecodedAsync(sent)).Text("hex")[..^8] + "07000000";
        File.WriteAllText(hodler.User.Files["changed.txt"], changed + "\r\n", System.Text.Encoding.Unicode);
        Assert.Contains(
            "Invalid",
            (await hodler.User.RunAsync("btc", "script", "verify", hodler.User.Files["changed.txt"])).Exits(1).Output
        );
        await hodler.User.FailsAsync(1, "not-found", "btc", "script", "verify", new string('1', 64));
    }

    public void Dispose() => _user.Dispose();

    private static string Stack(JsonElement step) => string.Join(' ', step.Items("stack"));
}
