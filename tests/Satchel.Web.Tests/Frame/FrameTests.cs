namespace Satchel.Web.Tests;

public sealed class FrameTests
{
    [Fact]
    public async Task EveryPageOpensWithNothingSetUp()
    {
        await using var visitor = new Visitor();
        await visitor.OpenAsync();
        Assert.Equal(visitor.Workbench.Url.ToString(), visitor.Page.Url);
        foreach (var page in new[] { "Wallet", "Explain", "Script", "Peer", "Groat", "Lab", "Contract", "Markets" })
        {
            await visitor.GoAsync(page);
            await Expect(visitor.Page).ToHaveTitleAsync($"{page} · Satchel");
            await visitor.InspectAsync($"first-{page.ToLowerInvariant()}");
        }
    }

    [Fact]
    public async Task AxeSeesAFaultWhenThereIsOne()
    {
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Script");
        await visitor.Page.EvaluateAsync("document.body.append(document.createElement('button'))");
        var failure = await Assert.ThrowsAnyAsync<Xunit.Sdk.XunitException>(() => visitor.InspectAsync("faulty"));
        Assert.Contains("button-name", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task TheFrameKeepsTheThemeLocksWhenIdleAndHidesThePageWhenCutOff()
    {
        await using var visitor = new Visitor();
        var clock = new HandClock();
        visitor.AddWallet();
        await visitor.OpenAsync(change: options => options with { Clock = clock });
        await visitor.Page.GetByRole(AriaRole.Button, new() { Name = "Theme" }).PressAsync("Enter");
        await visitor.Page.ReloadAsync();
        await Expect(visitor.Page.Locator("html")).ToHaveAttributeAsync("data-theme", "dark");

        await visitor.Button("Unlock").PressAsync("Enter");
        await Expect(visitor.Dialog.GetByLabel("Password")).ToBeFocusedAsync();
        await visitor.Page.Keyboard.TypeAsync(Visitor.Password + "\n");
        await Expect(visitor.Button("Lock")).ToBeVisibleAsync();
        clock.Advance(TimeSpan.FromMinutes(5));
        await visitor.Button("Unlock").ClickAsync();
        await Expect(visitor.Dialog).ToContainTextAsync("Password for alice");

        visitor.ExpectsConsoleErrors = true;
        await visitor.Page.EvaluateAsync("Blazor._internal.forceCloseConnection(); window.WebSocket = window.fetch = null");
        await Expect(visitor.Page.GetByText("The connection to Satchel is lost")).ToBeVisibleAsync();
        await Expect(visitor.Dialog).ToHaveCountAsync(0);
        await Expect(visitor.Main).ToHaveCountAsync(0);
    }
}
