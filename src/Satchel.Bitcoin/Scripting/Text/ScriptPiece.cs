namespace Satchel.Bitcoin;

/// <summary>One opcode with its data, as it lies in a script. A truncated push takes all the bytes that are left.</summary>
internal readonly record struct ScriptPiece(int Offset, ReadOnlyMemory<byte> Bytes, bool IsTruncated)
{
    public byte Opcode => Bytes.Span[0];

    public bool IsPush => Opcode is > 0 and <= 0x4E;

    /// <summary>What follows the opcode and its length bytes; empty if it is truncated.</summary>
    public ReadOnlySpan<byte> Data => IsTruncated ? [] : Bytes.Span[(1 + LengthBytes(Opcode))..];

    /// <summary>As <see cref="ScriptAssembler"/> reads it.</summary>
    public string Text => Spell(bytes => Hex.Encode(bytes));

    /// <summary>For a list or a table, with long data cut to its two ends.</summary>
    public string Brief => Spell(Shorten);

    public static IEnumerable<ScriptPiece> Split(byte[] script)
    {
        for (var offset = 0; offset < script.Length;)
        {
            var piece = At(script, offset);
            yield return piece;
            offset += piece.Bytes.Length;
        }
    }

    public static ScriptPiece At(byte[] script, int offset)
    {
        var rest = script.AsMemory(offset);
        var opcode = script[offset];
        long length = 1 + LengthBytes(opcode) + (opcode < 0x4C ? opcode : 0);
        for (var place = 0; place < LengthBytes(opcode) && place + 1 < rest.Length; place++)
        {
            length += (long)rest.Span[place + 1] << (8 * place);
        }

        return length > rest.Length ? new(offset, rest, true) : new(offset, rest[..(int)length], false);
    }

    /// <summary>How many bytes after the opcode hold the data's length.</summary>
    public static int LengthBytes(byte opcode) => opcode is >= 0x4C and <= 0x4E ? 1 << (opcode - 0x4C) : 0;

    /// <summary>The opcode with the shortest length prefix for this much data.</summary>
    public static byte PushFor(int length) =>
        (byte)(
            length < 0x4C ? length
            : length <= 0xFF ? 0x4C
            : length <= 0xFFFF ? 0x4D
            : 0x4E
        );

    public static string Shorten(ReadOnlySpan<byte> bytes) =>
        bytes.Length <= 10 ? Hex.Encode(bytes) : $"{Hex.Encode(bytes[..4])}…{Hex.Encode(bytes[^2..])}({bytes.Length})";

    private string Spell(Func<ReadOnlySpan<byte>, string> hex)
    {
        if (IsTruncated || !IsPush)
        {
            return IsTruncated ? "raw:" + hex(Bytes.Span) : OpcodeNames.NameOf(Opcode);
        }

        return Opcode == PushFor(Data.Length) ? "0x" + hex(Data) : $"{OpcodeNames.NameOf(Opcode)} 0x{hex(Data)}";
    }
}
