using System.Buffers.Binary;

namespace Satchel.Bitcoin;

/// <summary>Reads Bitcoin's wire format from front to back. Every error gives the offset.</summary>
/// <param name="bytes">The whole input, from which offsets are counted.</param>
/// <param name="kind">What it should be, such as <c>transaction</c>; the error code is <c>bad-</c> and this.</param>
internal sealed class ByteReader(byte[] bytes, string kind)
{
    public int Offset { get; private set; }

    /// <summary>What has not been read.</summary>
    public ReadOnlySpan<byte> Rest => bytes.AsSpan(Offset);

    /// <summary>What was read from an earlier offset on.</summary>
    public ReadOnlySpan<byte> Since(int start) => bytes.AsSpan(start..Offset);

    public ReadOnlySpan<byte> Take(int length, string what)
    {
        if (length > Rest.Length)
        {
            throw Bad(Offset, $"the bytes end inside {what}");
        }

        Offset += length;
        return Since(Offset - length);
    }

    public uint UInt32(string what) => BinaryPrimitives.ReadUInt32LittleEndian(Take(4, what));

    public long Int64(string what) => BinaryPrimitives.ReadInt64LittleEndian(Take(8, what));

    /// <summary>A CompactSize count of things of at least <paramref name="bytesEach"/> bytes, refused unless they can all follow.</summary>
    public int Count(string what, int bytesEach = 1)
    {
        var start = Offset;
        var (count, least) = Take(1, what)[0] switch
        {
            0xFD => (BinaryPrimitives.ReadUInt16LittleEndian(Take(2, what)), 0xFDUL),
            0xFE => (UInt32(what), 0x1_0000UL),
            0xFF => ((ulong)Int64(what), 0x1_0000_0000UL),
            var small => ((ulong)small, 0UL),
        };
        return count < least ? throw Bad(start, $"{what} is not written in its shortest form")
            : count > (ulong)(Rest.Length / bytesEach) ? throw Bad(start, $"{what} is {count:N0}, more than the remaining bytes can hold")
            : (int)count;
    }

    /// <summary>Bytes that follow their own length.</summary>
    public ReadOnlySpan<byte> Sized(string what) => Take(Count($"the length of {what}"), what);

    /// <summary>A field for what was read from <paramref name="start"/> on.</summary>
    public Field FieldFrom(int start, string name, string value, string? note = null) => new(name, value, start, Offset - start, note);

    public void End()
    {
        if (!Rest.IsEmpty)
        {
            throw Bad(Offset, "it is complete, yet more bytes follow");
        }
    }

    public SatchelException Bad(int offset, string why) =>
        SatchelException.BadInput($"bad-{kind}", $"That is not a {kind}: at offset {offset}, {why}. Copy it again, whole.");
}
