using System.Security.Cryptography;

namespace Satchel.Keys;

/// <summary>BIP39's arithmetic: the entropy and the first bits of its SHA-256, cut into numbers of 11 bits, one a word.</summary>
internal static class Entropy
{
    public static bool IsWordCount(int words) => words is 12 or 15 or 18 or 21 or 24;

    public static int[] ToIndexes(ReadOnlySpan<byte> entropy)
    {
        using var bits = Secret.Allocate(entropy.Length + SHA256.HashSizeInBytes);
        entropy.CopyTo(bits.Writable);
        SHA256.HashData(entropy, bits.Writable[entropy.Length..]);
        var indexes = new int[entropy.Length * 3 / 4];
        for (var bit = 0; bit < indexes.Length * 11; bit++)
        {
            indexes[bit / 11] |= ((bits.Bytes[bit / 8] >> (7 - (bit % 8))) & 1) << (10 - (bit % 11));
        }

        return indexes;
    }

    /// <summary>Null if the count is wrong, a word is missing from its list (-1) or the checksum fails.</summary>
    public static Secret? FromIndexes(ReadOnlySpan<int> indexes)
    {
        if (!IsWordCount(indexes.Length) || indexes.Contains(-1))
        {
            return null;
        }

        using var entropy = Secret.Allocate(indexes.Length * 4 / 3);
        for (var bit = 0; bit < entropy.Length * 8; bit++)
        {
            entropy.Writable[bit / 8] |= (byte)(((indexes[bit / 11] >> (10 - (bit % 11))) & 1) << (7 - (bit % 8)));
        }

        var expected = ToIndexes(entropy.Bytes);
        var valid = indexes.SequenceEqual(expected);
        Array.Clear(expected);
        return valid ? Secret.Copy(entropy.Bytes) : null;
    }
}
