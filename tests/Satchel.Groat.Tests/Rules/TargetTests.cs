using System.Numerics;
using CsCheck;
using static Satchel.Groat.Tests.Sample;

namespace Satchel.Groat.Tests;

public sealed class TargetTests
{
    private static readonly BigInteger Start = BigInteger.One << 200;

    [Theory]
    [InlineData(10_000, 200)]
    [InlineData(210_000, 201)]
    [InlineData(-190_000, 199)]
    [InlineData(610_000, 203)]
    public void EachHalfLifeOffScheduleDoublesOrHalvesTheTarget(long solveTime, int power) =>
        Assert.Equal(BigInteger.One << power, Next(Start, solveTime).Number);

    [Fact]
    public void BetweenThoseItFollowsTheExponential() =>
        Gen.Long[-1_000_000, 1_000_000]
            .ForAll(solveTime =>
                Assert.InRange(
                    (double)Next(Start, solveTime).Number / (double)Start / Math.Pow(2, (solveTime - 10_000) / 200_000.0),
                    0.9998,
                    1.0002
                )
            );

    [Fact]
    public async Task TheIntegersAgreeWithTheOracle()
    {
        var times = Gen.Long[-50_000_000, 12_000_000].Take(200);
        var expected = await AskAsync(
            times.Select(solveTime => new
            {
                operation = "target",
                parent = $"{Hash.FromNumber(Start / 3)}",
                easiest = $"{Settings.Target}",
                solveTime,
                blockTime = 10_000,
                halfLife = 20,
            })
        );
        Assert.Equal(expected.Select(target => target.GetString()), times.Select(time => Next(Start / 3, time).ToString()));
    }

    [Fact]
    public void ItStaysBetweenOneAndTheGenesisTargetOrWhereGenesisFixedIt()
    {
        Assert.Equal((Settings.Target, new Hash(0, 1)), (Next(Start, long.MaxValue), Next(Start, long.MinValue)));
        Assert.Equal(Settings.Target, Next(Settings.Target.Number, 0, Settings with { FixedTarget = true }));
    }

    [Fact]
    public void BlocksSettleAtTheBlockTimeAgainSoonAfterANightsPause()
    {
        const long HashesPerMillisecond = 20_000;
        var (target, solveTime) = (Start, 8 * 3_600_000L);
        for (var block = 0; block < 600; block++)
        {
            target = Next(target, solveTime).Number;
            solveTime = (long)(Targets.Work(Hash.FromNumber(target)) / HashesPerMillisecond);
        }

        Assert.InRange(solveTime, 9_900, 10_100);
    }

    [Fact]
    public void WorkIsTheExpectedNumberOfTries() => Assert.Equal(256, Targets.Work(Settings.Target));

    private static Hash Next(BigInteger target, long solveTime, GenesisSettings? settings = null)
    {
        var grandparent = Sample.Genesis.Block.Header with { Time = 0 };
        return Targets.Next(settings ?? Settings, [grandparent with { Time = solveTime, Target = Hash.FromNumber(target) }, grandparent]);
    }
}
