using NBitcoin;

namespace Satchel.Web.Tests;

public sealed class ScriptPageTests
{
    [Fact]
    public async Task AWrittenScriptStepsForwardAndBack()
    {
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Script");
        var run = RunOf(visitor);
        await Expect(run).ToContainTextAsync("Step 0 of 5");
        await StepAsync(visitor, "ArrowRight", 1, "02");
        await StepAsync(visitor, "ArrowRight", 2, "03", "02");
        await Expect(run.Locator("li.changed code")).ToHaveTextAsync(["03"]);
        await StepAsync(visitor, "ArrowRight", 3, "05");
        await Expect(run.Locator("[aria-current] code")).ToHaveTextAsync("OP_ADD");
        await Expect(run).ToContainTextAsync("Taken off: [03] [02]");
        await StepAsync(visitor, "ArrowLeft", 2, "03", "02");
        await visitor.Button("Last").ClickAsync();
        await ShowsAsync(visitor, 5, "01");
        await Expect(run.Locator(".notice.good")).ToContainTextAsync("Valid.");
        await StepAsync(visitor, "Home", 0);

        await visitor.Button("If and else").ClickAsync();
        await Expect(run.Locator(".idle code")).ToHaveTextAsync(["OP_1ADD"]);
        await run.GetByRole(AriaRole.Slider).FillAsync("8");
        await ShowsAsync(visitor, 8, "06", "06");
        await visitor.InspectAsync("script");

        await visitor.Button("Alt stack").ClickAsync();
        await run.GetByText("OP_ADD").ClickAsync();
        await ShowsAsync(visitor, 5, "14");
        await Expect(run.GetByLabel("Alt stack").Locator("code")).ToHaveTextAsync(["04"]);

        await visitor.Button("One that fails").ClickAsync();
        await Expect(run).ToContainTextAsync("not reached");
        await visitor.Button("Last").ClickAsync();
        await Expect(run.Locator(".notice.bad")).ToContainTextAsync("Invalid (EQUALVERIFY)");

        await WriteAsync(visitor, "'<b>bold</b>'", "OP_FROB");
        await Expect(visitor.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("'OP_FROB', is no opcode");
        await WriteAsync(visitor, "'<b>bold</b>'", "7687");
        await visitor.Button("Forward").ClickAsync();
        await Expect(run.Locator("li span")).ToHaveTextAsync("'<b>bold</b>'");

        // Skipped pushes count against no limit but the script's size.
        await WriteAsync(visitor, "0", $"OP_IF {string.Concat(Enumerable.Repeat("1 ", 9000))} OP_ENDIF 7");
        await Expect(run).ToContainTextAsync("Step 0 of 9,004");
        await visitor.Button("Last").ClickAsync();
        await ShowsAsync(visitor, 9004, "07");
        Assert.InRange(await run.Locator("*").CountAsync(), 1, 200);
    }

    [Fact]
    public async Task SpendsLoadFromAnExampleFromPastedDataAndFromANode()
    {
        using var node = await Litecoind.StartAsync();
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Script");
        var run = RunOf(visitor);
        await visitor.Button("Load a real spend").ClickAsync();
        await visitor.Button("Two of three keys").ClickAsync();
        await run.GetByText("OP_3").ClickAsync();
        await Expect(run).ToContainTextAsync("8 items");
        await visitor.InspectAsync("script-spend");

        var (transaction, coins) = MadeUpBitcoin.Spend("p2pkh", "p2wpkh");
        string Prevouts(int excess) =>
            string.Join('\n', coins.Select(spent => $"{spent.ScriptPubKey.ToHex()}:{spent.Value + Money.Satoshis(excess)}"));
        var input = visitor.Main.GetByRole(AriaRole.Combobox, new() { Name = "Input" });
        foreach (var (excess, verdict) in new[] { (0, "Valid."), (1, "Invalid") })
        {
            await LoadAsync(visitor, transaction.ToHex(), Prevouts(excess));
            await Expect(input).ToContainTextAsync($"1: P2WPKH, {(coins[1].Value + Money.Satoshis(excess)).ToString().TrimEnd('0', '.')}");
            await input.SelectOptionAsync("1");
            var hash = coins[1].ScriptPubKey.ToHex()[4..];
            await Expect(run).ToContainTextAsync($"0x{hash[..8]}");
            await Expect(run.Locator(".notice")).ToContainTextAsync(verdict);
        }

        var id = await SpendPuzzleAsync(node);
        await visitor.Main.GetByText("What you leave out").ClickAsync();
        await visitor.Main.GetByRole(AriaRole.Combobox, new() { Name = "Network" }).SelectOptionAsync("litecoin-regtest");
        await visitor.Field("Node URL").FillAsync(node.Url);
        await visitor.Page.Keyboard.PressAsync("Enter");
        await Expect(visitor.Field("Node URL")).ToHaveValueAsync("");
        await LoadAsync(visitor, id, "");
        await Expect(input).ToHaveTextAsync("0: P2WSH, 50 LTC");
        await run.GetByText("OP_2").ClickAsync();
        await ShowsAsync(visitor, 3, "02", "03");
        await Expect(run.Locator(".notice")).ToContainTextAsync("Valid.");
        await LoadAsync(visitor, new string('1', 64), "");
        await Expect(visitor.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("cannot find the transaction");
        await Expect(run).ToHaveCountAsync(0);
    }

    /// <summary>Has the node mine to a script that asks for 3, and take a spend of it.</summary>
    private static async Task<string> SpendPuzzleAsync(Litecoind node)
    {
        var puzzle = new Script("2 OP_ADD 5 OP_EQUAL");
        var address = (await node.CallAsync("decodescript", puzzle.ToHex())).GetProperty("segwit").Items("addresses")[0].GetString()!;
        var mined = await node.MineAsync(101, address);
        var coinbase = (await node.CallAsync("getblock", mined[0].GetString())).Items("tx")[0].GetString();
        var spend = Transaction.Create(NBitcoin.Network.Main);
        spend.Inputs.Add(
            new OutPoint(uint256.Parse(coinbase), 0),
            witScript: new WitScript([
                [3],
                puzzle.ToBytes(),
            ])
        );
        spend.Outputs.Add(Money.Satoshis(4_999_990_000), puzzle.WitHash.ScriptPubKey);
        return (await node.CallAsync("sendrawtransaction", spend.ToHex())).GetString()!;
    }

    private static ILocator RunOf(Visitor visitor) => visitor.Main.GetByRole(AriaRole.Region, new() { Name = "Run" });

    private static async Task WriteAsync(Visitor visitor, string unlock, string lockScript)
    {
        await visitor.Field("the spender's answer").FillAsync(unlock);
        await visitor.Field("the coin's condition").FillAsync(lockScript);
        await visitor.Page.Keyboard.PressAsync("Control+Enter");
    }

    private static async Task LoadAsync(Visitor visitor, string transaction, string prevouts)
    {
        await visitor.Field("Transaction, in hex").FillAsync(transaction);
        await visitor.Field("Spent outputs").FillAsync(prevouts);
        await visitor.Button("Load").ClickAsync();
    }

    private static async Task StepAsync(Visitor visitor, string key, int step, params string[] stack)
    {
        await visitor.Page.Keyboard.PressAsync(key);
        await ShowsAsync(visitor, step, stack);
    }

    private static async Task ShowsAsync(Visitor visitor, int step, params string[] stack)
    {
        await Expect(RunOf(visitor)).ToContainTextAsync($"Step {step:N0} of");
        Assert.Equal(stack, await RunOf(visitor).GetByLabel("Stack", new() { Exact = true }).Locator("code").AllTextContentsAsync());
    }
}
