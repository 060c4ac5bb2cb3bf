using System.Numerics;

namespace Satchel.Wallet;

/// <summary>A decimal number of any size. A token can report 2^256 units, which no <see cref="decimal"/> holds.</summary>
internal readonly record struct Figure(BigInteger Units, int Places)
{
    public static Figure One => new(1, 0);

    public bool IsZero => Units.IsZero;

    public static Figure Of(Amount amount) => new(amount.Units, amount.Asset.Decimals);

    public static Figure Of(decimal number) => new(new BigInteger(number / new decimal(1, 0, 0, false, number.Scale)), number.Scale);

    public static Figure operator *(Figure left, Figure right) => new(left.Units * right.Units, left.Places + right.Places);

    public static Figure operator +(Figure left, Figure right)
    {
        var places = Math.Max(left.Places, right.Places);
        return new(left.Round(places).Units + right.Round(places).Units, places);
    }

    /// <summary>The quotient to so many places, with halves rounded away from zero.</summary>
    public Figure Over(Figure divisor, int places)
    {
        var (top, bottom) = (Units * BigInteger.Pow(10, divisor.Places + places), divisor.Units * BigInteger.Pow(10, Places));
        var size = ((2 * BigInteger.Abs(top)) + BigInteger.Abs(bottom)) / (2 * BigInteger.Abs(bottom));
        return new(size * top.Sign * bottom.Sign, places);
    }

    public Figure Round(int places) => Over(One, places);

    /// <summary>Rounded to so many places, trailing zeros included.</summary>
    public string ToString(int places)
    {
        var parts = Round(places).ToString().Split('.');
        return $"{parts[0]}.{(parts.Length > 1 ? parts[1] : "").PadRight(places, '0')}";
    }

    public override string ToString() => AmountText.Format(Units, Places);
}
