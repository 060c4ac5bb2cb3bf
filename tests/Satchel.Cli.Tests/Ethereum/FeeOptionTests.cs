using System.Globalization;
using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class FeeOptionTests
{
    private const long Gwei = 1_000_000_000;

    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task WhatIsSetIsSignedAndABumpMustOutbid()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        var sent = await SendAsync(dev, "--tip", "1.5", "--max-fee", "7 gwei", "--gas-limit", "30000");
        Assert.Equal((3 * Gwei / 2, 7 * Gwei, 30_000), await FeesAsync(dev, sent));

        Assert.Contains(
            "1.687500001 gwei",
            await dev.User.FailsAsync(1, "replacement-underpriced", "bump", sent.Text("id"), "--tip", "1.6", "--yes")
        );
        var faster = await dev.User.JsonAsync("bump", sent.Text("id"), "--tip", "4000000000wei", "--max-fee", "9", "--yes", "--no-wait");

        Assert.Equal((4 * Gwei, 9 * Gwei, 30_000), await FeesAsync(dev, faster));
        await dev.User.FailsAsync(2, "bad-option", "send", _payee, "1", "--tip", "3", "--max-fee", "2", "--yes");
        await dev.User.FailsAsync(2, "bad-option", "send", _payee, "1", "--tip", "1,5", "--yes");
        await dev.User.FailsAsync(2, "bad-option", "send", _payee, "1", "--priority-fee", "1", "--yes");
    }

    /// <summary>anvil's next base fee is 1 gwei, and so is its tip.</summary>
    [Fact]
    public async Task EachSpeedHasItsPrice()
    {
        using var dev = await Developer.StartAsync("--no-mining");

        Assert.Equal((Gwei / 2, 7 * Gwei / 4, 21_000), await FeesAsync(dev, await SendAsync(dev, "--speed", "slow")));
        Assert.Equal((Gwei, 3 * Gwei, 21_000), await FeesAsync(dev, await SendAsync(dev)));
        Assert.Equal((2 * Gwei, 5 * Gwei, 21_000), await FeesAsync(dev, await SendAsync(dev, "--speed", "FAST")));
    }

    [Theory]
    [InlineData("1", "ethereum", Gwei / 20, false)]
    [InlineData("137", "polygon", 30 * Gwei, true)]
    public async Task ATipOfNothingIsRaisedAndTheLimitSuitsTheCoin(string id, string network, long floor, bool takesTwoCoins)
    {
        using var dev = await Developer.StartAsync("--no-mining", "--chain-id", id);
        using var front = new HostedEthereum(dev.Anvil.Url, "publicnode");
        dev.User.Options = ["-n", network, "--url", front.Url];

        Assert.Equal(floor, (await FeesAsync(dev, await SendAsync(dev))).Tip);
        (await dev.User.RunAsync("send", _payee, "500", "--max-fee", "100000", "--dry-run")).Exits(takesTwoCoins ? 0 : 1);
    }

    private static async Task<(long Tip, long Cap, long Gas)> FeesAsync(Developer dev, JsonElement sent)
    {
        var found = await dev.OnChainAsync(sent);
        return (Read("maxPriorityFeePerGas"), Read("maxFeePerGas"), Read("gas"));

        long Read(string name) => long.Parse(found.Text(name)[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
    }

    private Task<JsonElement> SendAsync(Developer dev, params string[] options) =>
        dev.User.JsonAsync(["send", _payee, "1", "--yes", "--no-wait", .. options]);
}
