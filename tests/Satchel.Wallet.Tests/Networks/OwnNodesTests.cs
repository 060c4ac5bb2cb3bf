namespace Satchel.Wallet.Tests;

public sealed class OwnNodesTests
{
    [Theory]
    [InlineData("groat", null, null, true)]
    [InlineData("anvil", null, null, false)]
    [InlineData("anvil", "http://127.0.0.1:1", null, true)]
    [InlineData("ethereum", null, "http://localhost:1", true)]
    [InlineData("ethereum", null, null, false)]
    [InlineData("groat", "http://node.example", null, false)]
    [InlineData("anvil", null, "http://node.example", false)]
    [InlineData("anvil", null, "http://127.0.0.1:1/${UNSET}", false)]
    public async Task ANodeIsOwnIfItIsEmbeddedOrWasNamedAndIsOnThisMachine(string name, string? given, string? saved, bool isOwn)
    {
        using var files = new TempFolder();
        var home = new Home(files.Path);
        var network = saved is null ? home.Networks.Get(name) : await home.Networks.SetAsync(name, saved, null, null, Ct);

        Assert.Equal(isOwn, new Surroundings(home, _ => null).HasOwnNode(network, given));
    }
}
