using System.Text;

namespace Satchel.Solana;

/// <summary>Builds a message, or an instruction's data. Integers are little-endian.</summary>
internal sealed class WireWriter
{
    private readonly List<byte> _bytes = [];

    /// <summary>How many bytes <see cref="Compact"/> writes.</summary>
    public static int CompactSize(int value) =>
        value < 0x80 ? 1
        : value < 0x4000 ? 2
        : 3;

    public WireWriter Bytes(ReadOnlySpan<byte> bytes)
    {
        _bytes.AddRange(bytes);
        return this;
    }

    public WireWriter U8(int value) => Bytes([checked((byte)value)]);

    public WireWriter U32(uint value) => Bytes([(byte)value, (byte)(value >> 8), (byte)(value >> 16), (byte)(value >> 24)]);

    public WireWriter U64(ulong value) => U32((uint)value).U32((uint)(value >> 32));

    public WireWriter Key(Pubkey key) => Bytes(key.Bytes);

    /// <summary>The byte 0 alone, or the byte 1 and the key.</summary>
    public WireWriter OptionalKey(Pubkey? key) => key is null ? U8(0) : U8(1).Key(key);

    /// <summary>UTF-8 after its length as a u32.</summary>
    public WireWriter Text(string text) => U32((uint)Encoding.UTF8.GetByteCount(text)).Bytes(Encoding.UTF8.GetBytes(text));

    /// <summary>A compact-u16: seven bits a byte, lowest first, with the top bit set while more follow.</summary>
    public WireWriter Compact(int value) => value < 0x80 ? U8(value) : U8((value & 0x7F) | 0x80).Compact(value >> 7);

    public WireWriter Counted(ReadOnlySpan<byte> bytes) => Compact(bytes.Length).Bytes(bytes);

    public byte[] ToArray() => [.. _bytes];
}
