using static Satchel.Bitcoin.ScriptException;

namespace Satchel.Bitcoin;

/// <summary>A script's stack, and how its items read as numbers and truth values. Depth 1 is the top. Items are never changed.</summary>
internal sealed class OperandStack(IEnumerable<byte[]> initial, ScriptFlags flags)
{
    private readonly List<byte[]> items = [.. initial];

    public int Count => items.Count;

    public byte[] this[int depth]
    {
        get
        {
            Need(depth);
            return items[^depth];
        }
    }

    /// <summary>Anything but zero and negative zero is true.</summary>
    public static bool IsTrue(byte[] item) =>
        item is [.., var last] && ((last & 0x7f) != 0 || item.AsSpan(..^1).ContainsAnyExcept((byte)0));

    public byte[][] ToArray() => [.. items];

    public void Need(long count)
    {
        if (count < 1 || count > Count)
        {
            throw new ScriptException("INVALID_STACK_OPERATION", $"The opcode needs an item that is not there: the stack holds {Count}.");
        }
    }

    public void Push(byte[] item) => items.Add(item);

    public void Push(bool value) => Push(value ? 1 : 0);

    public void Push(long number)
    {
        List<byte> bytes = [];
        for (var rest = Math.Abs(number); rest > 0; rest >>= 8)
        {
            bytes.Add((byte)rest);
        }

        if (bytes is [.., >= 0x80])
        {
            bytes.Add(0);
        }

        if (number < 0)
        {
            bytes[^1] |= 0x80;
        }

        items.Add([.. bytes]);
    }

    public byte[] Pop(int depth = 1)
    {
        var item = this[depth];
        items.RemoveAt(Count - depth);
        return item;
    }

    public void Drop(int count)
    {
        Need(count);
        items.RemoveRange(Count - count, count);
    }

    /// <summary>Reads an item as a little-endian number whose highest bit is its sign.</summary>
    public long Number(int depth, int maxBytes = 4)
    {
        var item = this[depth];
        Require(item.Length <= maxBytes, "SCRIPTNUM", "An item is too long to be a number: the limit is 4 bytes, or 5 for a lock time.");
        var padded = item is [0 or 0x80] or [.., < 0x80, 0 or 0x80];
        Require(!padded || !flags.HasFlag(ScriptFlags.MinimalData), "SCRIPTNUM", "A number is not written in its shortest form.");
        var value = item.Select((part, index) => (long)part << (8 * index)).Sum();
        return item is [.., >= 0x80] ? -(value ^ (0x80L << (8 * (item.Length - 1)))) : value;
    }
}
