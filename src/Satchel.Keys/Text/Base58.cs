using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;

namespace Satchel.Keys;

/// <summary>Base58 with Bitcoin's alphabet and no checksum. NBitcoin's refuses long input, such as a Solana transaction.</summary>
internal static class Base58
{
    private const string Digits = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

    private static readonly SearchValues<char> Alphabet = SearchValues.Create(Digits);

    public static string Encode(ReadOnlySpan<byte> bytes)
    {
        using var values = Secret.Take(Rebase(bytes, 256, 58));
        return string.Create(values.Length, values, static (text, values) =>
        {
            for (var at = 0; at < text.Length; at++)
            {
                text[at] = Digits[values.Bytes[at]];
            }
        });
    }

    /// <summary>The index of the first character that Base58 does not have, or -1.</summary>
    public static int IndexOfForeign(ReadOnlySpan<char> text) => text.IndexOfAnyExcept(Alphabet);

    /// <summary>False for other text, or more than <paramref name="maxBytes"/> bytes: the work grows with the length squared.</summary>
    public static bool TryDecode(ReadOnlySpan<char> text, int maxBytes, [NotNullWhen(true)] out byte[]? bytes)
    {
        bytes = null;
        if (text.Length > MostDigits(maxBytes) || IndexOfForeign(text) >= 0)
        {
            return false;
        }

        var values = new byte[text.Length];
        for (var at = 0; at < text.Length; at++)
        {
            values[at] = (byte)Digits.IndexOf(text[at]);
        }

        var decoded = Rebase(values, 58, 256);
        CryptographicOperations.ZeroMemory(values);
        bytes = decoded.Length <= maxBytes ? decoded : null;
        return bytes is not null;
    }

    /// <summary>A byte takes log(256) / log(58) = 1.366 characters.</summary>
    private static long MostDigits(int bytes) => (bytes * 137L / 100) + 1;

    /// <summary>Writes a big-endian number in another base, keeping one zero for each leading zero. The number may be a key.</summary>
    private static byte[] Rebase(ReadOnlySpan<byte> digits, int from, int to)
    {
        var significant = digits.TrimStart((byte)0);
        var work = new byte[MostDigits(digits.Length)];
        var first = work.Length;
        foreach (var digit in significant)
        {
            var (carry, at) = ((int)digit, work.Length);
            while (at > first || carry > 0)
            {
                at--;
                (carry, var remainder) = Math.DivRem((work[at] * from) + carry, to);
                work[at] = (byte)remainder;
            }

            first = at;
        }

        var result = work[(first - (digits.Length - significant.Length))..];
        CryptographicOperations.ZeroMemory(work);
        return result;
    }
}
