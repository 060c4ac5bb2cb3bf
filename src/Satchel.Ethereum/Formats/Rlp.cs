using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>A decoded RLP item, with its place in the input.</summary>
/// <param name="Offset">Where it starts.</param>
/// <param name="Encoded">All its bytes, length prefix included.</param>
/// <param name="Payload">Its bytes after the prefix.</param>
/// <param name="Items">A list's items; null for a byte string.</param>
internal sealed record RlpItem(int Offset, ReadOnlyMemory<byte> Encoded, ReadOnlyMemory<byte> Payload, IReadOnlyList<RlpItem>? Items);

/// <summary>
/// Recursive length prefix encoding (Yellow Paper, appendix B). It is ours because explanations need each item's byte range,
/// and because only the one canonical encoding of a value may be accepted.
/// </summary>
internal static class Rlp
{
    public const int MaxDepth = 64;

    public static byte[] Bytes(ReadOnlySpan<byte> bytes) => bytes is [< 0x80] ? bytes.ToArray() : [.. Prefix(0x80, bytes.Length), .. bytes];

    public static byte[] Number(BigInteger number) => Bytes(number.IsZero ? [] : number.ToByteArray(isUnsigned: true, isBigEndian: true));

    /// <summary>A list of items that are already encoded.</summary>
    public static byte[] List(params IEnumerable<byte[]> items)
    {
        byte[] payload = [.. items.SelectMany(item => item)];
        return [.. Prefix(0xC0, payload.Length), .. payload];
    }

    /// <summary>Decodes the one item that fills the input from <paramref name="start"/> to its end.</summary>
    public static RlpItem Decode(ReadOnlyMemory<byte> input, int start = 0)
    {
        var item = Read(input, start, input.Length, 0);
        var end = start + item.Encoded.Length;
        return end == input.Length ? item : throw Bad(end, $"{input.Length - end} more bytes follow the end");
    }

    private static RlpItem Read(ReadOnlyMemory<byte> input, int offset, int end, int depth)
    {
        var bytes = input.Span[offset..end];
        if (bytes.IsEmpty)
        {
            throw Bad(offset, "the input ends where an item should start");
        }

        var isList = bytes[0] >= 0xC0;
        var (prefix, length) = bytes[0] < 0x80 ? (0, 1) : ReadLength(bytes, bytes[0] - (isList ? 0xC0 : 0x80), offset);
        var payload = input.Slice(offset + prefix, length);
        if (!isList)
        {
            return prefix == 1 && payload.Span is [< 0x80]
                ? throw Bad(offset, "a single byte below 0x80 must stand for itself")
                : new RlpItem(offset, input.Slice(offset, prefix + length), payload, null);
        }

        if (depth == MaxDepth)
        {
            throw Bad(offset, $"lists are nested deeper than the limit of {MaxDepth}");
        }

        var items = new List<RlpItem>();
        for (var next = offset + prefix; next < offset + prefix + length; next += items[^1].Encoded.Length)
        {
            items.Add(Read(input, next, offset + prefix + length, depth + 1));
        }

        return new RlpItem(offset, input.Slice(offset, prefix + length), payload, items);
    }

    private static (int Prefix, int Length) ReadLength(ReadOnlySpan<byte> bytes, int tag, int offset)
    {
        var prefix = tag <= 55 ? 1 : tag - 54;
        if (prefix > bytes.Length)
        {
            throw Bad(offset, "the input ends inside a length");
        }

        var length = tag <= 55 ? tag : new BigInteger(bytes[1..prefix], isUnsigned: true, isBigEndian: true);
        return tag > 55 && (bytes[1] == 0 || length <= 55) ? throw Bad(offset, "a length is not in its shortest form")
            : length > bytes.Length - prefix ? throw Bad(offset, $"an item claims {length} bytes, and only {bytes.Length - prefix} remain")
            : (prefix, (int)length);
    }

    private static byte[] Prefix(int start, int length)
    {
        if (length <= 55)
        {
            return [(byte)(start + length)];
        }

        var digits = new BigInteger(length).ToByteArray(isUnsigned: true, isBigEndian: true);
        return [(byte)(start + 55 + digits.Length), .. digits];
    }

    private static SatchelException Bad(int offset, string why) => SatchelException.BadInput("bad-rlp", $"This is not valid RLP: at byte {offset}, {why}.");
}
