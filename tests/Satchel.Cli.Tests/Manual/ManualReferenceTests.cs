namespace Satchel.Cli.Tests;

public sealed class ManualReferenceTests
{
    [Fact]
    public void TheCommandReferenceIsUpToDate()
    {
        var (page, fresh) = (new ManualPage("docs/commands.md"), CommandReference.Write());
        if (Environment.GetEnvironmentVariable("SATCHEL_UPDATE_DOCS") == "1" && Environment.GetEnvironmentVariable("CI") != "true")
        {
            File.WriteAllText(page.Location, fresh);
        }

        Assert.True(
            page.Text == fresh,
            "docs/commands.md is stale. Regenerate it with: "
                + "SATCHEL_UPDATE_DOCS=1 dotnet run --project tests/Satchel.Cli.Tests -- -class '*ManualReferenceTests'"
        );
    }
}
