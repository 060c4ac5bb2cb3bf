namespace Satchel.Cli.Tests;

public sealed class HistoryCsvTests
{
    [Fact]
    public async Task ABatchsLabelIsListedAndStaysText()
    {
        using var dev = await Developer.StartAsync();
        using var folder = new TempFolder();
        File.WriteAllText(folder["pay.csv"], $"address,amount,label\n{TestContracts.Stranger},1.5,=1+1\n");
        await dev.User.JsonAsync("send", "--batch", folder["pay.csv"], "--yes");

        var lines = (await dev.User.RunAsync("history", "--csv")).Output.Split('\n', StringSplitOptions.TrimEntries);

        var row = lines[0].Split(',').Zip(lines[1].Split(',')).ToDictionary();
        Assert.Equal(("out", "1.5", "'=1+1"), (row["direction"], row["amount"], row["label"]));
        (await dev.User.RunAsync("history", "--csv", "--json")).Exits(2);
    }
}
