using System.Numerics;

namespace Satchel.Groat;

/// <summary>How hard the next block must be, and how much work a block stands for.</summary>
internal static class Targets
{
    /// <summary>The number of hashes that meeting a target takes on average.</summary>
    public static BigInteger Work(Hash target) => (BigInteger.One << 256) / (target.Number + 1);

    /// <summary>
    /// ASERT: the parent's target times 2^((the parent's solve time - block time) / half-life), with the fixed-point cubic of
    /// Bitcoin Cash's aserti3-2d. It is anchored at the parent and not at genesis: a network that was switched off for a night
    /// would otherwise owe its schedule thousands of blocks, and mine them all at the easiest target.
    /// </summary>
    public static Hash Next(GenesisSettings settings, IReadOnlyList<BlockHeader> ancestors)
    {
        if (settings.FixedTarget || ancestors.Count < 2)
        {
            return settings.Target;
        }

        var late = (BigInteger)ancestors[0].Time - ancestors[1].Time - settings.BlockTime;
        var exponent = late * 65_536 / ((BigInteger)settings.HalfLife * settings.BlockTime);
        var doublings = (int)BigInteger.Clamp(exponent >> 16, -257, 257);
        var x = exponent & 0xffff;
        var factor = 65_536 + (((195_766_423_245_049 * x) + (971_821_376 * x * x) + (5_127 * x * x * x) + (1L << 47)) >> 48);
        return Hash.FromNumber(BigInteger.Clamp((ancestors[0].Target.Number * factor) << (doublings - 16), 1, settings.Target.Number));
    }
}
