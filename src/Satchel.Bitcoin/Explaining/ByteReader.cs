using System.Buffers.Binary;

namespace Satchel.Bitcoin;

/// <summary>Reads Bitcoin's wire format from front to back. Every error gives the offset.</summary>
/// <param name="bytes">The whole input, from which offsets are counted.</param>
/// <param name="kind">What it should be, such as <c>transaction</c>; the error code is <c>bad-</c> and this.</param>
internal sealed class ByteReader(byte[] bytes, string kind)
{
    private int _end = bytes.Length;

    public int Offset { get; private set; }

    /// <summary>The place and the cause of the last error.</summary>
    public Fault? Fault { get; private set; }

    /// <summary>What has not been read.</summary>
    public ReadOnlySpan<byte> Rest => bytes.AsSpan(Offset.._end);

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

    /// <summary>Reads something that must fill exactly the next <paramref name="length"/> bytes, as <see cref="Count"/> gave it.</summary>
    public T Within<T>(int length, Func<T> read)
    {
        var outer = _end;
        _end = Offset + length;
        try
        {
            var result = read();
            End();
            return result;
        }
        finally
        {
            _end = outer;
        }
    }

    /// <summary>Explains the whole input. Where it breaks, the result is the <paramref name="fields"/> read by then, and the fault.</summary>
    public Explanation Attempt(string explained, IReadOnlyList<Field> fields, Func<Explanation> read)
    {
        try
        {
            var explanation = read();
            End();
            return explanation;
        }
        catch (SatchelException) when (Fault is not null)
        {
            return new Explanation(explained, $"The start of a {kind}, which breaks at offset {Fault.Offset}.", fields) { Fault = Fault };
        }
    }

    public SatchelException Bad(int offset, string why)
    {
        Fault = new(offset, $"{char.ToUpperInvariant(why[0])}{why[1..]}.");
        return SatchelException.BadInput($"bad-{kind}", $"That is not a {kind}: at offset {offset}, {why}. Copy it again, whole.");
    }

    /// <summary>Adds a field made of what <paramref name="read"/> lists. If that breaks, the field has the parts that were whole.</summary>
    public void Group(List<Field> fields, string name, string value, string? note, Action<List<Field>> read)
    {
        var start = Offset;
        List<Field> parts = [];
        try
        {
            read(parts);
        }
        finally
        {
            if (parts.Count > 0)
            {
                fields.Add(new(name, value, start, parts.Sum(part => part.Length), note) { Fields = parts });
            }
        }
    }
}
