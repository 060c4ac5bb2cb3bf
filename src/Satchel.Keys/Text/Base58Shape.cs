using System.Numerics;

namespace Satchel.Keys;

/// <summary>Base58 of some fixed bytes and then random ones. It spells one number, so its first digits are far from even.</summary>
internal sealed record Base58Shape : AddressShape
{
    private const string Digits = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

    private readonly byte[] _first,
        _last;

    private Base58Shape(byte[] first, byte[] last)
        : base(Base58.Encode(first)[..Base58.Encode(first).AsSpan().CommonPrefixLength(Base58.Encode(last))], Digits) =>
        (_first, _last) = (first, last);

    public override string Rule => $"each spells a number from {Base58.Encode(_first)} to {Base58.Encode(_last)}";

    public static Base58Shape Of(byte[] version, int randomBytes) =>
        new([.. version, .. new byte[randomBytes]], [.. version, .. Enumerable.Repeat(byte.MaxValue, randomBytes)]);

    public override double ChanceOfPrefix(string text)
    {
        // Each leading 1 stands for a zero byte, and the other digits for the number in the remaining bytes.
        var digits = (Start + text).TrimStart('1');
        var bytes = _first.Length - (Start.Length + text.Length - digits.Length);
        var (first, end) = (Number(_first), Number(_last) + 1);
        var (floor, ceiling) = (BigInteger.Max(first, BigInteger.Pow(256, bytes - 1)), BigInteger.Min(end, BigInteger.Pow(256, bytes)));
        var count = digits == "" ? BigInteger.Max(0, ceiling - first) : 0;
        var low = digits.Aggregate(BigInteger.Zero, (number, digit) => (number * 58) + Digits.IndexOf(digit));
        for (var high = low + 1; digits != "" && low < ceiling; (low, high) = (low * 58, high * 58))
        {
            count += BigInteger.Max(0, BigInteger.Min(high, ceiling) - BigInteger.Max(low, floor));
        }

        return (double)count / (double)(end - first);
    }

    public override double ChanceOfSuffix(string text) => Math.Pow(58, -text.Length);

    private static BigInteger Number(byte[] bytes) => new(bytes, isUnsigned: true, isBigEndian: true);
}
