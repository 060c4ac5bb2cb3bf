using static NBitcoin.OpcodeType;

namespace Satchel.Bitcoin;

/// <summary>One opcode of a script, with the data it pushes. A push that runs past the end of the script is truncated.</summary>
internal readonly record struct Instruction(int Offset, int End, NBitcoin.OpcodeType Code, byte[]? Data)
{
    public bool Truncated => Code <= OP_PUSHDATA4 && Data is null;

    /// <summary>Whether no shorter opcode pushes the same data (BIP62, rule 3).</summary>
    public bool IsMinimal => Data is not ([>= 1 and <= 16] or [0x81]) && (byte)Code == PushPrefix(Data!.Length)[0];

    /// <summary>OP_SUCCESSx of BIP342.</summary>
    public bool IsSuccess =>
        (byte)Code
            is 80
                or 98
                or (>= 126 and <= 129)
                or (>= 131 and <= 134)
                or 137
                or 138
                or 141
                or 142
                or (>= 149 and <= 153)
                or (>= 187 and <= 254);

    /// <summary>The splice, bit and multiplication opcodes that were switched off in 2010.</summary>
    public bool IsDisabled => IsSuccess && (byte)Code is >= 126 and <= 153 and not (137 or 138);

    public static IEnumerable<Instruction> Read(byte[] script) =>
        ScriptPiece
            .Split(script)
            .Select(piece => new Instruction(
                piece.Offset,
                piece.Offset + piece.Bytes.Length,
                (NBitcoin.OpcodeType)piece.Opcode,
                piece.IsTruncated || piece.Opcode > (byte)OP_PUSHDATA4 ? null : piece.Data.ToArray()
            ));

    public static bool OnlyPushes(byte[] script) => Read(script).All(instruction => instruction is { Truncated: false, Code: <= OP_16 });

    public static byte[] Push(byte[] data) => [.. PushPrefix(data.Length), .. data];

    private static byte[] PushPrefix(int length) =>
        length switch
        {
            < (int)OP_PUSHDATA1 => [(byte)length],
            <= byte.MaxValue => [(byte)OP_PUSHDATA1, (byte)length],
            _ => [(byte)OP_PUSHDATA2, (byte)length, (byte)(length >> 8)],
        };
}
