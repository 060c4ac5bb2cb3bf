using System.Text;
using NBitcoin;

namespace Satchel.Web.Tests;

public sealed class ExplainPageTests
{
    private const string AnvilKey = "ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";

    [Fact]
    public async Task BytesAndFieldsPointAtEachOtherInAnExampleAWholeBlockAndDamagedInput()
    {
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Explain");
        var page = visitor.Page;
        var (litBytes, litField) = (page.Locator("[data-at][data-lit]"), page.Locator("[data-row][data-lit]"));
        var chosen = page.Locator("[data-row][aria-current]");
        ILocator Row(string name) => page.Locator("[data-row]").Filter(new() { Has = page.GetByText(name, new() { Exact = true }) }).First;

        // Bitcoin's first header: version 1, then 32 bytes of zeros, the Merkle root, and from byte 68 the time, bits and nonce.
        await visitor.Button("Bitcoin's first block").ClickAsync();
        await Expect(visitor.Main).ToContainTextAsync("000000000019d6689c085ae165831e934ff763ae46a2a6c172b3f1b60a8ce26f");
        await Row("version").HoverAsync();
        await Expect(litBytes).ToHaveTextAsync(["01", "00", "00", "00"]);
        await page.Locator("[data-at='77']").HoverAsync();
        await Expect(litField).ToContainTextAsync("2083236893");
        await Expect(litBytes).ToHaveTextAsync(["1d", "ac", "2b", "7c"]);
        await Row("nonce").FocusAsync();
        await Expect(chosen).ToContainTextAsync("nonce");
        await page.Keyboard.PressAsync("Home");
        await Expect(litBytes).ToHaveCountAsync(80);
        await page.Keyboard.PressAsync("ArrowLeft");
        await Expect(Row("nonce")).ToHaveCountAsync(0);
        await page.Keyboard.PressAsync("Shift+Tab");
        foreach (var key in new[] { "ArrowDown", "ArrowDown", "ArrowDown", "ArrowDown", "Enter" })
        {
            await page.Keyboard.PressAsync(key);
        }

        await Expect(chosen).ToHaveAttributeAsync("data-from", "36");
        await Expect(litBytes).ToHaveCountAsync(32);
        await visitor.InspectAsync("explain");

        var block = MadeUpBitcoin.Block(2500);
        var (hex, last) = (Convert.ToHexStringLower(block.ToBytes()), block.Transactions[2499]);
        var file = new FilePayload
        {
            Name = "block.bin",
            MimeType = "application/octet-stream",
            Buffer = Convert.FromHexString(hex),
        };
        await visitor.Field("Choose a file").SetInputFilesAsync(file);
        await Expect(visitor.Main).ToContainTextAsync($"{block.GetHash()}");
        await visitor.Field("Page").FillAsync("50");
        await page.Keyboard.PressAsync("Enter");
        await Row("transaction 2499").ClickAsync();
        await Expect(chosen).ToContainTextAsync(last.GetHash().ToString());
        await Expect(litBytes).ToHaveTextAsync(last.ToBytes().Select(part => $"{part:x2}"));
        await page.Locator($"[data-at='{file.Buffer.Length - 1}']").ClickAsync();
        await Expect(chosen).ToHaveAttributeAsync("data-from", $"{file.Buffer.Length - 4}");
        await Expect(page.Locator("[data-chosen]").Last).ToBeInViewportAsync();
        Assert.InRange(await page.Locator("*").CountAsync(), 1000, 3000);
        await visitor.InspectAsync("explain-block");

        const string Markup = "<img src=x onerror=alert(1)>";
        var revert = $"08c379a0{32:x64}{Markup.Length:x64}{Convert.ToHexString(Encoding.ASCII.GetBytes(Markup)).PadRight(64, '0')}";
        await DropAsync(visitor, Markup, revert);
        await Expect(visitor.Main).ToContainTextAsync($"{Markup}, read as hex");
        await Expect(page.Locator(".anatomy-fields")).ToContainTextAsync(Markup);
        await Expect(visitor.Main.Locator("img")).ToHaveCountAsync(0);

        // The lock time is the last 4 bytes.
        await PasteAsync(visitor, last.ToHex()[..^4]);
        await Expect(page.Locator(".anatomy .fault")).ToHaveAttributeAsync("data-at", $"{last.ToBytes().Length - 4}");
        await Expect(visitor.Main).ToContainTextAsync($"It breaks at byte {last.ToBytes().Length - 4}");
        await PasteAsync(visitor, hex);
        await Expect(visitor.Main).ToContainTextAsync("pasted text, read as hex");
        await Expect(visitor.Main).ToContainTextAsync($"{block.GetHash()}");
        await PasteAsync(visitor, "what is this?");
        await Expect(page.GetByRole(AriaRole.Alert).First).ToContainTextAsync("nothing that Satchel recognises. Choose a kind under");
        await Expect(page.Locator(".anatomy")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task SecretsStayHiddenUnlessAskedForAndGoWhenIdle()
    {
        var clock = new IdleClock();
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Explain", options => options with { Clock = clock });
        var result = visitor.Main.GetByRole(AriaRole.Region);
        await PasteAsync(visitor, AnvilKey);
        await Expect(result).ToContainTextAsync("treats this as a secret");
        await Expect(result).ToContainTextAsync("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");
        Assert.DoesNotContain(AnvilKey[..8], await result.InnerHTMLAsync());
        await Expect(result.Locator("[data-at]")).ToHaveCountAsync(0);
        await visitor.Field("Read as").SelectOptionAsync("bitcoin-script");
        await Expect(visitor.Main).ToContainTextAsync("This may be a secret");
        await clock.IdleAsync();
        await Expect(visitor.Field("Paste text")).ToHaveValueAsync("");

        // BIP84's own test vectors.
        var address = visitor.Page.Locator(".explain-address");
        await visitor.Button("From key to address").ClickAsync();
        await visitor.Button("Example phrase").ClickAsync();
        await visitor.Field("Network").SelectOptionAsync("bitcoin");
        await Expect(address).ToHaveTextAsync("bc1qcr8te4kr609gcawutmrza0j4xv80jy8z306fyu");
        await Expect(result).ToContainTextAsync("0330d54fd0dd420a6e5f8d3624f5f3482cae350f79d5f0753bf5beef9c2d91af3c");
        Assert.DoesNotContain("abandon", await result.InnerHTMLAsync());
        await visitor.InspectAsync("explain-key");
        await visitor.Field("Account number").FillAsync("1");
        await visitor.Page.Keyboard.PressAsync("Enter");
        await Expect(address).ToHaveTextAsync("bc1qnjg0jd8228aq7egyzacy8cys3knf9xvrerkf9g");

        await visitor.Field("Network").SelectOptionAsync("anvil");
        await visitor.Field("Account number").FillAsync("0");
        await visitor.Field("Recovery phrase").FillAsync(Visitor.AnvilPhrase);
        await visitor.Page.Keyboard.PressAsync("Enter");
        await Expect(address).ToHaveTextAsync("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");
        Assert.DoesNotContain(AnvilKey, await result.InnerHTMLAsync());
        await visitor.Field("Show secrets").CheckAsync();
        await Expect(result).ToContainTextAsync(AnvilKey);
        await visitor.Field("Recovery phrase").FillAsync(AnvilKey);
        await visitor.Page.Keyboard.PressAsync("Enter");
        await Expect(result).ToContainTextAsync("the key has the address 0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");
        await visitor.Button("Random phrase").ClickAsync();
        await Expect(result).ToContainTextAsync("12 words");
        await clock.IdleAsync();
        await Expect(visitor.Field("Recovery phrase")).ToHaveValueAsync("");
        await Expect(result).ToHaveCountAsync(0);
    }

    private static async Task PasteAsync(Visitor visitor, string text)
    {
        await visitor.Page.EvaluateAsync("text => navigator.clipboard.writeText(text)", text);
        await visitor.Field("Paste text").PressAsync("ControlOrMeta+a");
        await visitor.Page.Keyboard.PressAsync("ControlOrMeta+v");
    }

    private static async Task DropAsync(Visitor visitor, string name, string content)
    {
        var dataTransfer = await visitor.Page.EvaluateHandleAsync(
            "([name, content]) => { const data = new DataTransfer(); data.items.add(new File([content], name)); return data; }",
            new[] { name, content }
        );
        await visitor.Button("Address").DispatchEventAsync("drop", new { dataTransfer });
    }

    /// <summary>Its timer rings only when the test says so.</summary>
    private sealed class IdleClock : TimeProvider
    {
        private readonly TaskCompletionSource<Action> _ring = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public async Task IdleAsync() => (await _ring.Task.WaitAsync(Ct))();

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            _ring.TrySetResult(() => callback(state));
            return base.CreateTimer(_ => { }, null, dueTime, period);
        }
    }
}
