namespace Satchel.Cli.Tests;

public sealed class DemoTests
{
    [Fact]
    public async Task TheDemoNeedsNoPasswordAndLeavesNothingBehind()
    {
        using var user = new User();
        user.Variables["SATCHEL_PASSWORD"] = null;
        user.Variables["TMPDIR"] = user.Files.Path;
        user.Variables["DOTNET_EnableDiagnostics"] = "0";
        using var demo = user.Start(["demo"]);

        var outcome = (await demo.WaitAsync()).Exits(0);

        Assert.Contains("Confirmed in block 2", outcome.Output);
        Assert.Matches(@"balance -w bob\s+2.5 GROAT", outcome.Output);
        Assert.Equal("", outcome.Error);
        Assert.Empty(Directory.GetFileSystemEntries(user.Files.Path));
    }

    [Fact]
    public async Task AsJsonItIsOneDocumentThatAddsUp()
    {
        using var user = new User();

        var demo = await user.JsonAsync("demo");

        var (payment, balances) = (demo.GetProperty("payment"), demo.GetProperty("balances"));
        Assert.Equal(("confirmed", payment.Text("id")), (payment.Text("status"), demo.GetProperty("explanation").Text("id")));
        Assert.Contains(payment.Text("id"), demo.GetProperty("block").GetRawText());
        Assert.Equal(7.5m - Payer.Number(payment, "fee"), Payer.Number(balances.GetProperty("alice"), "confirmed"));
    }
}
