using NBitcoin.Crypto;

namespace Satchel.Bitcoin;

/// <summary>The encoding of an ECDSA signature, without its hash type.</summary>
internal static class DerSignature
{
    /// <summary>BIP66.</summary>
    public static bool IsStrict(ReadOnlySpan<byte> der) =>
        der is [0x30, var total, 2, var r, .. var rest]
        && der.Length <= 72
        && total == der.Length - 2
        && r < rest.Length
        && IsShortestPositive(rest[..r])
        && rest[r..] is [2, var length, .. var s]
        && length == s.Length
        && IsShortestPositive(s);

    /// <summary>Reads as loosely as nodes did before BIP66. Null if it is unreadable or out of range, and so verifies nothing.</summary>
    public static ECDSASignature? Read(ReadOnlySpan<byte> der)
    {
        // The length of the sequence is skipped, not believed.
        if (der is not [0x30, var length, .. var rest] || length - 0x80 > rest.Length)
        {
            return null;
        }

        rest = rest[Math.Max(0, length - 0x80)..];
        var compact = new byte[64];
        return
            Integer(ref rest, compact.AsSpan(..32))
            && Integer(ref rest, compact.AsSpan(32..))
            && ECDSASignature.TryParseFromCompact(compact, out var signature)
            ? signature
            : null;
    }

    private static bool IsShortestPositive(ReadOnlySpan<byte> number) => number is [< 0x80, ..] and not [0, < 0x80, ..];

    private static bool Integer(ref ReadOnlySpan<byte> der, Span<byte> target)
    {
        if (der is not [2, var first, .. var rest] || first - 0x80 > rest.Length)
        {
            return false;
        }

        var width = Math.Max(0, first - 0x80);
        var length = first < 0x80 ? first : 0;
        foreach (var part in rest[..width])
        {
            length = Math.Min((length << 8) | part, ushort.MaxValue);
        }

        rest = rest[width..];
        if (length > rest.Length)
        {
            return false;
        }

        der = rest[length..];
        var number = rest[..length].TrimStart((byte)0);
        return number.Length is > 0 and <= 32 && number.TryCopyTo(target[^number.Length..]);
    }
}
