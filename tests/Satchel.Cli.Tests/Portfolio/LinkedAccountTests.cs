namespace Satchel.Cli.Tests;

public sealed class LinkedAccountTests
{
    [Fact]
    public async Task ALinkedAccountIsValuedUnderItsUsualNamesUntilItIsUnlinked()
    {
        using var kraken = new LocalServer(request => new Response(
            200,
            request.Path switch
            {
                "/0/public/Time" => $$$"""{"error":[],"result":{"unixtime":{{{DateTimeOffset.UtcNow.ToUnixTimeSeconds()}}}}}""",
                "/0/private/Balance" => """{"error":[],"result":{"XXBT":"0.25","XBT.F":"0.5","ZUSD":"10.5","XTZ":"3"}}""",
                "/0/public/Ticker?pair=XBTUSD" => """{"error":[],"result":{"XXBTZUSD":{"c":["80000.4","1"]}}}""",
                _ => """{"error":["EQuery:Unknown asset pair"]}""",
            }
        ));
        using var user = new User();
        (await user.PipeAsync("an-api-key\nc2VjcmV0LXNlY3JldC1zZWNyZXQ=\n", "market", "link", "kraken", "--url", kraken.Url)).Exits(0);

        var portfolio = await user.JsonAsync("portfolio", "--url", kraken.Url);

        // 0.75 BTC and 10.5 USD. XTZ has no price here, so the total is partial.
        Assert.Equal(("60010.8", true), (portfolio.Text("total"), portfolio.GetProperty("partial").GetBoolean()));
        Assert.Contains("XTZ", portfolio.GetRawText());
        await user.JsonAsync("market", "unlink", "kraken", "--yes");
        Assert.Empty((await user.JsonAsync("market", "links")).Items("links"));
    }
}
