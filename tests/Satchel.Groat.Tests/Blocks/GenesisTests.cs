using static Satchel.Groat.Tests.Sample;

namespace Satchel.Groat.Tests;

public sealed class GenesisTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task TheRecordAndItsHashAgreeWithTheOracle(int flags)
    {
        var expected = (
            await AskAsync([
                new
                {
                    operation = "genesis",
                    name = "test",
                    time = Settings.Time,
                    salt = 7,
                    target = "00" + new string('f', 62),
                    flags,
                    blockTime = 10_000,
                    halfLife = 20,
                    reward = 50_000_000,
                    halving = 210_000,
                    grants = new[] { new { address = $"{Id(1)}", amount = 1_000_000 } },
                },
            ])
        )[0];

        var genesis = new Genesis(Settings with { FixedTarget = flags == 1, Scryp = flags == 2 });
        Assert.Equal((expected.Text("record"), expected.Text("hash")), (Hex.Encode(genesis.ToBytes()), genesis.Hash.ToString()));
        Assert.Equal(genesis.Hash, Genesis.Parse(Convert.FromHexString(expected.Text("record"))).Hash);
    }

    [Fact]
    public void ARecordIsRefusedOrReadsBackTheSame()
    {
        Seeded.Mutations(Sample.Genesis.ToBytes()).NeverCrashes(bytes => Assert.Equal(bytes, Genesis.Parse(bytes).ToBytes()));
        Refused("newer-format", () => Genesis.Parse([0, 0, 0, 2]));
    }

    [Fact]
    public void SettingsThatCannotWorkAreRefused() =>
        Assert.All<GenesisSettings>(
            [
                Settings with
                {
                    Name = "",
                },
                Settings with
                {
                    Name = "a\u001b[2J",
                },
                Settings with
                {
                    Time = -1,
                },
                Settings with
                {
                    Target = default,
                },
                Settings with
                {
                    BlockTime = 0,
                },
                Settings with
                {
                    HalfLife = 0,
                },
                Settings with
                {
                    HalvingInterval = 0,
                },
                Settings with
                {
                    Reward = ulong.MaxValue,
                },
                Settings with
                {
                    Grants = [new(Id(1), long.MaxValue)],
                },
                Settings with
                {
                    Grants = [new(Id(1), 1), new(Id(1), 1)],
                },
                Settings with
                {
                    Grants = [new(Id(1), 0)],
                },
            ],
            settings => Refused("bad-genesis", () => _ = new Genesis(settings))
        );

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 50_000_000)]
    [InlineData(210_000, 50_000_000)]
    [InlineData(210_001, 25_000_000)]
    [InlineData((25 * 210_000) + 1, 1)]
    [InlineData((26 * 210_000) + 1, 0)]
    [InlineData((64 * 210_000) + 1, 0)]
    public void TheRewardHalvesUntilNothingIsLeft(long height, ulong reward) => Assert.Equal(reward, Sample.Genesis.RewardAt(height));
}
