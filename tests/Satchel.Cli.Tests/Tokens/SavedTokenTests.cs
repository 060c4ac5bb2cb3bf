namespace Satchel.Cli.Tests;

public sealed class SavedTokenTests
{
    [Fact]
    public async Task ANameStandsForOneTokenOnOneNetwork()
    {
        using var dev = await Developer.StartAsync();
        var (dollar, antique) = (await dev.PlaceAsync("Dollar"), await dev.PlaceAsync("Antique"));
        var user = dev.User;

        await user.JsonAsync("token", "add", "Usd", dollar.ToLowerInvariant());
        await user.JsonAsync("token", "add", "usd", dollar);
        await user.FailsAsync(2, "token-exists", "token", "add", "usd", antique);
        await user.FailsAsync(2, "bad-name", "token", "add", antique[2..], dollar);
        await user.FailsAsync(2, "no-code", "token", "add", "none", TestContracts.Stranger);

        var saved = Assert.Single((await user.JsonAsync("token", "list")).Items("tokens"));
        Assert.Equal(("usd", dollar, 6), (saved.Text("name"), saved.Text("address"), saved.GetProperty("decimals").GetInt32()));
        await user.JsonAsync("send", TestContracts.Stranger, "2", "--token", "USD", "--yes");
        Assert.Equal("2000000", await dev.UnitsAsync(dollar, TestContracts.Stranger));
        Assert.Contains("Did you mean 'usd'?", await user.FailsAsync(2, "unknown-token", "balance", "--token", "usdd"));
        await user.FailsAsync(2, "bad-address", "balance", "--token", dollar[..^1]);

        user.Options = [];
        Assert.Empty((await user.JsonAsync("token", "list", "-n", "sepolia")).Items("tokens"));
        await user.FailsAsync(2, "unknown-token", "token", "remove", "usd", "-n", "sepolia");
        Assert.Single((await user.JsonAsync("token", "list")).Items("tokens"));
        await user.JsonAsync("token", "remove", "usd", "-n", "anvil");
        Assert.Empty((await user.JsonAsync("token", "list")).Items("tokens"));
    }

    [Fact]
    public async Task ANameIsRefusedOnceItsTokenHasChanged()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        await dev.User.JsonAsync("token", "add", "usd", token);
        await dev.InvokeAsync(token, "setDecimals(uint8)", "8");

        await dev.User.FailsAsync(1, "token-changed", "send", TestContracts.Stranger, "1", "--token", "usd", "--yes");
    }

    [Theory]
    [InlineData("null")]
    [InlineData("""{"anvil":null}""")]
    [InlineData("""{"anvil":{"usd":null}}""")]
    [InlineData("""{"anvil":{"usd":{"address":"0x","symbol":"USD"}}}""")]
    [InlineData("""{"anvil":{"usd":{"address":"0x","symbol":"USD","decimals":-1}}}""")]
    public async Task DamagedSettingsAreReported(string tokens)
    {
        using var user = new User();
        Directory.CreateDirectory(user.Home);
        File.WriteAllText(Path.Combine(user.Home, "settings.json"), $$"""{"version":1,"tokens":{{tokens}}}""");

        await user.FailsAsync(1, "damaged-settings", "token", "list");
    }
}
