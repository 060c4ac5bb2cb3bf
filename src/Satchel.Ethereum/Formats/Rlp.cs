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
    public static RlpItem Decode(ReadOnlyMemory<byte> input, int start = 0) =>
        ReadSoFar(input, start) switch
        {
            (_, { } fault) => throw SatchelException.BadInput("bad-rlp", $"This is not valid RLP: at byte {fault.Offset}, {fault.Reason}."),
            var (item, _) => item!,
        };

    /// <summary>As much as is valid. After a fault, each list that was open holds the items before it.</summary>
    public static (RlpItem? Item, Fault? Fault) ReadSoFar(ReadOnlyMemory<byte> input, int start = 0)
    {
        var (item, fault) = Read(input, start, input.Length, 0);
        var end = start + (item?.Encoded.Length ?? 0);
        return (item, fault ?? (end == input.Length ? null : new Fault(end, $"{input.Length - end} more bytes follow the end")));
    }

    private static (RlpItem? Item, Fault? Fault) Read(ReadOnlyMemory<byte> input, int offset, int end, int depth)
    {
        var bytes = input.Span[offset..end];
        if (bytes.IsEmpty)
        {
            return Broken("the input ends where an item should start");
        }

        var isList = bytes[0] >= 0xC0;
        var tag = bytes[0] < 0x80 ? 1 : bytes[0] - (isList ? 0xC0 : 0x80);
        var prefix =
            bytes[0] < 0x80 ? 0
            : tag <= 55 ? 1
            : tag - 54;
        if (prefix > bytes.Length)
        {
            return Broken("the input ends inside a length");
        }

        var claimed = tag <= 55 ? tag : Word.ToNumber(bytes[1..prefix]);
        if (tag > 55 && (bytes[1] == 0 || claimed <= 55))
        {
            return Broken("a length is not in its shortest form");
        }

        var length = (int)BigInteger.Min(claimed, bytes.Length - prefix);
        var shortfall = length < claimed ? $"claims {claimed} bytes, and only {length} remain" : null;
        if (!isList)
        {
            return shortfall is not null ? Broken($"an item {shortfall}")
                : prefix == 1 && length == 1 && bytes[1] < 0x80 ? Broken("a single byte below 0x80 must stand for itself")
                : (new RlpItem(offset, input.Slice(offset, prefix + length), input.Slice(offset + prefix, length), null), null);
        }

        if (depth == MaxDepth)
        {
            return Broken($"lists are nested deeper than the limit of {MaxDepth}");
        }

        var (items, next, stop) = (new List<RlpItem>(), offset + prefix, offset + prefix + length);
        Fault? fault = null;
        while (next < stop && fault is null)
        {
            (var item, fault) = Read(input, next, stop, depth + 1);
            if (item is not null)
            {
                items.Add(item);
                next += item.Encoded.Length;
            }
        }

        fault ??= shortfall is null ? null : new Fault(next, $"a list {shortfall}");
        return (new RlpItem(offset, input[offset..next], input[(offset + prefix)..next], items), fault);

        (RlpItem?, Fault?) Broken(string why) => (null, new Fault(offset, why));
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
}
