using System.Buffers.Binary;
using System.Numerics;

namespace Satchel.Groat;

/// <summary>Integers in the one byte order that all of Groat's formats use.</summary>
internal static class BigEndian
{
    public static byte[] Bytes<T>(T number)
        where T : IBinaryInteger<T>
    {
        var bytes = new byte[number.GetByteCount()];
        number.WriteBigEndian(bytes);
        return bytes;
    }

    public static int Int32(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt32BigEndian(bytes);

    public static uint UInt32(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt32BigEndian(bytes);

    public static long Int64(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt64BigEndian(bytes);

    public static ulong UInt64(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt64BigEndian(bytes);
}
