using System.Globalization;

namespace Satchel.Wallet.Tests;

public sealed class SimulationTests
{
    private const int OnDiskEvery = 200;

    /// <summary>SATCHEL_TEST_SEEDS takes another range, such as <c>1-100000</c>.</summary>
    [Fact]
    public void NoSeedBreaksAnInvariant()
    {
        var range = (Environment.GetEnvironmentVariable("SATCHEL_TEST_SEEDS") ?? "1-2000").Split('-');
        var (first, last) = (int.Parse(range[0], CultureInfo.InvariantCulture), int.Parse(range[^1], CultureInfo.InvariantCulture));

        var broken = Enumerable.Range(first, last - first + 1).Select(Run).Where(run => run.Violation is not null).ToList();

        if (broken.Count > 0)
        {
            var shortest = broken.MinBy(run => run.History.Count);
            var kinds = broken
                .GroupBy(run => run.Violation!.Split(':')[0])
                .Select(runs => $"{runs.Count()} {runs.Key} ({string.Join(' ', runs.Take(8).Select(run => run.Seed))})");
            Assert.Fail(
                $"Seeds that fail: {string.Join("; ", kinds)}\nSeed {shortest.Seed}: {shortest.Violation}\n{string.Join('\n', shortest.History)}"
            );
        }
    }

    /// <summary>Its user broadcasts bytes that were refused, after their key has been paid by others.</summary>
    [Fact]
    public void ARareHistoryPaysOnce()
    {
        var run = Run(28_766);

        Assert.Null(run.Violation);
        Assert.Contains(run.History, line => line.Contains("was refused, and its key", StringComparison.Ordinal));
    }

    [Fact]
    public void OneSeedGivesOneHistoryInMemoryAndOnDisk()
    {
        using var onDisk = new Simulation(7, onDisk: true);
        onDisk.Run();

        Assert.Equal(Run(7).History, onDisk.History);
    }

    /// <summary>A model that never got as far as these would pass with any sender.</summary>
    [Theory]
    [InlineData("is killed")]
    [InlineData("Confirmed final")]
    [InlineData("Failed final")]
    [InlineData("Dropped final")]
    [InlineData("Forgotten")]
    [InlineData("Prepared")]
    [InlineData("already used")]
    [InlineData("on hidden-fork")]
    [InlineData("The node lacks an older transaction")]
    public void TheFirstSeedsMeetEveryKindOfEvent(string what) =>
        Assert.Contains(Enumerable.Range(1, 150).SelectMany(seed => Run(seed).History), line =>
            line.Contains(what, StringComparison.Ordinal)
        );

    private static (int Seed, string? Violation, List<string> History) Run(int seed)
    {
        using var simulation = new Simulation(seed, onDisk: seed % OnDiskEvery == 0);
        return (seed, simulation.Run(), simulation.History);
    }
}
