using System.Buffers.Binary;

namespace Satchel.Solana;

/// <summary>Walks through a transaction's bytes. An error names the part that was being read.</summary>
internal sealed class WireReader(byte[] bytes)
{
    public int Offset { get; private set; }

    /// <summary>If set, it receives each piece that is read, to show how far a broken transaction got.</summary>
    public List<(string What, int Offset, int Length)>? Trail { get; init; }

    public int Left => bytes.Length - Offset;

    public static SatchelException Malformed(string why) =>
        SatchelException.BadInput("bad-transaction", $"This is not a Solana transaction: {why}.");

    public byte[] Take(int length, string what)
    {
        if (length > Left)
        {
            throw Malformed($"it ends at byte {bytes.Length}, inside {what}");
        }

        Trail?.Add((what, Offset, length));
        return bytes[Offset..(Offset += length)];
    }

    /// <summary>Steps back over bytes that proved wrong, so that <see cref="Offset"/> is the place of the fault.</summary>
    public SatchelException Reject(int length, SatchelException error)
    {
        Offset -= length;
        return error;
    }

    public byte U8(string what) => Take(1, what)[0];

    public ushort U16(string what) => BinaryPrimitives.ReadUInt16LittleEndian(Take(2, what));

    public uint U32(string what) => BinaryPrimitives.ReadUInt32LittleEndian(Take(4, what));

    public ulong U64(string what) => BinaryPrimitives.ReadUInt64LittleEndian(Take(8, what));

    public Pubkey Key(string what) => new(Take(Pubkey.Size, what));

    /// <summary>A compact-u16. Nodes take only the shortest form of each number.</summary>
    public int Compact(string what)
    {
        var start = Offset;
        for (int shift = 0, value = 0; shift <= 14; shift += 7)
        {
            var next = U8($"the length of {what}");
            value |= (next & 0x7F) << shift;
            if (next < 0x80 && value <= ushort.MaxValue && (next > 0 || shift == 0))
            {
                return value;
            }

            if (next < 0x80)
            {
                break;
            }
        }

        throw Reject(Offset - start, Malformed($"the length of {what} is not a compact-u16 in its shortest form"));
    }

    public byte[] Counted(string what) => Take(Compact(what), what);

    public static List<T> Repeat<T>(int count, Func<T> read)
    {
        List<T> items = [];
        while (items.Count < count)
        {
            items.Add(read());
        }

        return items;
    }

    public void RequireEnd()
    {
        if (Left > 0)
        {
            throw Malformed($"it should end at byte {Offset}, and has {Left} more");
        }
    }
}
