using System.Numerics;

namespace Satchel.Core;

/// <summary>An exact quantity of one asset, counted in its smallest unit.</summary>
public readonly record struct Amount(BigInteger Units, Asset Asset)
{
    public bool IsZero => Units.IsZero;

    /// <summary>Reads <c>1.5</c>, <c>0.1 ETH</c> or <c>20 gwei</c>. Anything that could be read two ways is refused.</summary>
    public static Amount Parse(string text, Asset asset) => AmountText.Parse(text, asset);

    /// <summary>Whole coins as an exact decimal with no trailing zeros.</summary>
    public string ToDecimal() => AmountText.Format(Units, Asset.Decimals);

    public override string ToString() => $"{ToDecimal()} {Asset.Symbol}";

    public static Amount operator +(Amount left, Amount right) => new(left.Units + UnitsOf(right, left.Asset), left.Asset);

    public static Amount operator -(Amount left, Amount right) => new(left.Units - UnitsOf(right, left.Asset), left.Asset);

    public static bool operator <(Amount left, Amount right) => left.Units < UnitsOf(right, left.Asset);

    public static bool operator >(Amount left, Amount right) => left.Units > UnitsOf(right, left.Asset);

    private static BigInteger UnitsOf(Amount amount, Asset asset) =>
        amount.Asset == asset
            ? amount.Units
            : throw new InvalidOperationException($"Cannot mix {amount.Asset.Symbol} with {asset.Symbol}.");
}
