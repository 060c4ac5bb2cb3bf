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
}
