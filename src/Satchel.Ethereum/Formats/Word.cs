using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>The machine's 32-byte, big-endian word.</summary>
internal static class Word
{
    public const int Length = 32;

    /// <summary>A number that fits, in two's complement if it is negative.</summary>
    public static byte[] Of(BigInteger number)
    {
        var word = new byte[Length];
        var digits = (number.Sign < 0 ? number + (BigInteger.One << 256) : number).ToByteArray(isUnsigned: true, isBigEndian: true);
        digits.CopyTo(word, Length - digits.Length);
        return word;
    }

    public static BigInteger ToNumber(ReadOnlySpan<byte> bytes) => new(bytes, isUnsigned: true, isBigEndian: true);
}
