using System.Numerics;

namespace Satchel.Groat;

/// <summary>The groat. Its symbol is spelt out because GRT belongs to another asset.</summary>
internal static class Coin
{
    public const ulong UnitsPerGroat = 1_000_000;

    /// <summary>What a wallet pays when blocks have room. No rule demands it.</summary>
    public const ulong UsualFee = 1_000;

    public static Asset Asset { get; } = new("GROAT", 6) { Denominations = [new("groats", 6), new("unit", 0), new("units", 0)] };

    public static Amount Of(BigInteger units) => Asset.FromUnits(units);

    /// <summary>What a pool wants of a replacement: a tenth more, and at least one unit, so that a flood is not free.</summary>
    public static UInt128 FeeToReplace(ulong fee) => (UInt128)fee + Math.Max(1, fee / 10);

    public static void RequireSendable(Amount amount)
    {
        Require(amount.Asset);
        if (amount.Units.Sign < 0)
        {
            throw SatchelException.BadInput("bad-amount", $"The amount {amount} is negative. Give an amount above zero.");
        }
    }

    public static void Require(Asset asset)
    {
        if (asset != Asset)
        {
            throw NoTokens();
        }
    }

    public static SatchelException NoTokens() =>
        SatchelException.BadInput("unsupported", "Groat has no tokens. Leave out --token, or check the network (-n).");
}
