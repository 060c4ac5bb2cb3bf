namespace Satchel.Bitcoin.Tests;

public sealed class FeePolicyTests
{
    [Theory]
    [InlineData("BTC", "slow", 50, 100)]
    [InlineData("BTC", "slow", 300, 300)]
    [InlineData("BTC", "normal", 300, 1000)]
    [InlineData("BTC", "fast", 7000, 7000)]
    [InlineData("LTC", "slow", 300, 1000)]
    public void AnEstimateIsRaisedToTheFloor(string symbol, string speed, long estimate, long paid) =>
        Assert.Equal(
            paid,
            FeePolicy.RateFor(new Asset(symbol, 8), Enum.Parse<Speed>(speed, ignoreCase: true), new FeeRates(estimate, 10, 10))
        );

    [Theory]
    [InlineData("BTC", 1_000_000)]
    [InlineData("LTC", 10_000_000)]
    public void TheLimitSuitsTheCoin(string symbol, long limit)
    {
        var (coin, warnings) = (new Asset(symbol, 8), new List<string>());
        FeePolicy.Check(coin.FromUnits(100_000_000), coin.FromUnits(limit), PaymentOptions.None, warnings);
        Assert.Empty(warnings);
        Refused("fee-too-high", () =>
            FeePolicy.Check(coin.FromUnits(100_000_000), coin.FromUnits(limit + 1), PaymentOptions.None, warnings)
        );
    }
}
