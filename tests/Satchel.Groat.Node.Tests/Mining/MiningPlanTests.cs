namespace Satchel.Groat.Node.Tests;

public sealed class MiningPlanTests
{
    [Fact]
    public void UnderAMovingTargetANewTipIsWorkedOnAtOnce()
    {
        var plan = Plan(fixedTarget: false);
        plan.TemplateMade(100, 100);
        plan.Failed(100);
        plan.TipChanged(101);
        Assert.Equal((101, 101), (plan.Due(hasNewPayments: false), plan.Due(hasNewPayments: true)));
    }

    [Fact]
    public void UnderAFixedTargetMinersRestABlockTimeAndDoNotWakeTogether()
    {
        var plan = Plan(fixedTarget: true);
        var wakings = Enumerable
            .Range(0, 100)
            .Select(_ =>
            {
                plan.TipChanged(1_000);
                return plan.Due(hasNewPayments: true);
            })
            .ToList();
        Assert.All(wakings, waking => Assert.InRange(waking, 11_000, 16_000));
        Assert.True(wakings.Distinct().Count() > 90);
    }

    [Theory]
    [InlineData(86_400_000, 0, 0)]
    [InlineData(4_000, 6_000, 11_000)]
    [InlineData(-86_400_000, 10_000, 15_000)]
    public void TheFirstRestCountsFromTheTipsTimeUnlessThatIsAhead(long age, long earliest, long latest)
    {
        var plan = Plan(fixedTarget: true);
        plan.TipChanged(0, age);
        Assert.InRange(plan.Due(hasNewPayments: false), earliest, latest);
    }

    [Theory]
    [InlineData(0, 50, 1_000)]
    [InlineData(20, 180, 1_000)]
    [InlineData(200, 1_800, 1_800)]
    public void PaymentsAreGatheredForLongerTheDearerATemplateIs(long cost, long withPayments, long without)
    {
        var plan = Plan(fixedTarget: false);
        plan.TemplateMade(-cost, 0);
        Assert.Equal((withPayments, without), (plan.Due(hasNewPayments: true), plan.Due(hasNewPayments: false)));
    }

    [Fact]
    public void PaymentsDoNotCutShortThePauseAfterAFailure()
    {
        var plan = Plan(fixedTarget: false);
        plan.Failed(500);
        Assert.Equal(1_500, plan.Due(hasNewPayments: true));
    }

    private static MiningPlan Plan(bool fixedTarget) => new(new GenesisSettings("test", 0, 1) { FixedTarget = fixedTarget }, new Random(1));
}
