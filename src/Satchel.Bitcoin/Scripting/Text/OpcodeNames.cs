namespace Satchel.Bitcoin;

/// <summary>Every opcode's name, and what it does in one line.</summary>
internal static class OpcodeNames
{
    private const string Disabled = "Disabled: it fails a script even in a skipped branch. In tapscript it makes the script succeed.";
    private const string Reserved = "Reserved: it fails the script if it runs. In tapscript it makes the script succeed.";
    private const string Forbidden = "Fails the script, even in a skipped branch.";
    private const string Spare = "Does nothing; kept for a later rule.";

    /// <summary>From 0x61 on, in order.</summary>
    private static readonly (string Name, string Meaning)[] Operations =
    [
        ("NOP", "Does nothing."),
        ("VER", Reserved),
        ("IF", "Takes the top item, and runs what follows if it is true."),
        ("NOTIF", "Takes the top item, and runs what follows if it is false."),
        ("VERIF", Forbidden),
        ("VERNOTIF", Forbidden),
        ("ELSE", "Runs what follows if the part before was skipped, and else skips it."),
        ("ENDIF", "Ends a branch."),
        ("VERIFY", "Takes the top item, and fails unless it is true."),
        ("RETURN", "Fails the script; it marks an output that only carries data."),
        ("TOALTSTACK", "Moves the top item to the alt stack."),
        ("FROMALTSTACK", "Moves the alt stack's top item back."),
        ("2DROP", "Removes the top two items."),
        ("2DUP", "Copies the top two items."),
        ("3DUP", "Copies the top three items."),
        ("2OVER", "Copies the third and fourth items to the top."),
        ("2ROT", "Moves the fifth and sixth items to the top."),
        ("2SWAP", "Swaps the top two pairs."),
        ("IFDUP", "Copies the top item if it is true."),
        ("DEPTH", "Pushes the number of items on the stack."),
        ("DROP", "Removes the top item."),
        ("DUP", "Copies the top item."),
        ("NIP", "Removes the second item."),
        ("OVER", "Copies the second item to the top."),
        ("PICK", "Takes n, and copies the item n below the top to the top."),
        ("ROLL", "Takes n, and moves the item n below the top to the top."),
        ("ROT", "Moves the third item to the top."),
        ("SWAP", "Swaps the top two items."),
        ("TUCK", "Copies the top item to below the second."),
        ("CAT", Disabled),
        ("SUBSTR", Disabled),
        ("LEFT", Disabled),
        ("RIGHT", Disabled),
        ("SIZE", "Pushes the top item's length in bytes, and keeps the item."),
        ("INVERT", Disabled),
        ("AND", Disabled),
        ("OR", Disabled),
        ("XOR", Disabled),
        ("EQUAL", "Takes two items, and pushes whether their bytes are the same."),
        ("EQUALVERIFY", "Takes two items, and fails unless their bytes are the same."),
        ("RESERVED1", Reserved),
        ("RESERVED2", Reserved),
        ("1ADD", "Adds 1 to the top number."),
        ("1SUB", "Subtracts 1 from the top number."),
        ("2MUL", Disabled),
        ("2DIV", Disabled),
        ("NEGATE", "Changes the top number's sign."),
        ("ABS", "Drops the top number's sign."),
        ("NOT", "Turns 0 into 1, and any other number into 0."),
        ("0NOTEQUAL", "Turns any number but 0 into 1."),
        ("ADD", "Takes two numbers, and pushes their sum."),
        ("SUB", "Takes a and then b on top, and pushes a - b."),
        ("MUL", Disabled),
        ("DIV", Disabled),
        ("MOD", Disabled),
        ("LSHIFT", Disabled),
        ("RSHIFT", Disabled),
        ("BOOLAND", "Takes two numbers, and pushes whether neither is 0."),
        ("BOOLOR", "Takes two numbers, and pushes whether at least one is not 0."),
        ("NUMEQUAL", "Takes two numbers, and pushes whether they are equal."),
        ("NUMEQUALVERIFY", "Takes two numbers, and fails unless they are equal."),
        ("NUMNOTEQUAL", "Takes two numbers, and pushes whether they differ."),
        ("LESSTHAN", "Takes a and then b on top, and pushes whether a < b."),
        ("GREATERTHAN", "Takes a and then b on top, and pushes whether a > b."),
        ("LESSTHANOREQUAL", "Takes a and then b on top, and pushes whether a <= b."),
        ("GREATERTHANOREQUAL", "Takes a and then b on top, and pushes whether a >= b."),
        ("MIN", "Keeps the smaller of two numbers."),
        ("MAX", "Keeps the larger of two numbers."),
        ("WITHIN", "Takes x, low and high, and pushes whether low <= x < high."),
        ("RIPEMD160", "Replaces the top item with its RIPEMD-160 hash."),
        ("SHA1", "Replaces the top item with its SHA-1 hash."),
        ("SHA256", "Replaces the top item with its SHA-256 hash."),
        ("HASH160", "Replaces the top item with the RIPEMD-160 of its SHA-256."),
        ("HASH256", "Replaces the top item with the SHA-256 of its SHA-256."),
        ("CODESEPARATOR", "Marks where the part of the script that signatures cover begins."),
        ("CHECKSIG", "Takes a signature and a key, and pushes whether the key signed this transaction."),
        ("CHECKSIGVERIFY", "Takes a signature and a key, and fails unless the key signed this transaction."),
        ("CHECKMULTISIG", "Takes a dummy, m signatures, m, n keys and n, and pushes whether all m match keys in order."),
        ("CHECKMULTISIGVERIFY", "As OP_CHECKMULTISIG, but fails instead of pushing false."),
        ("NOP1", Spare),
        ("CHECKLOCKTIMEVERIFY", "Fails unless the transaction's locktime has reached the top number (BIP65)."),
        ("CHECKSEQUENCEVERIFY", "Fails unless the input's relative lock has reached the top number (BIP112)."),
        .. Enumerable.Range(4, 7).Select(number => ($"NOP{number}", Spare)),
        ("CHECKSIGADD", "In tapscript: takes a signature, n and a key, and pushes n + 1 if the key signed, n if the signature is empty."),
    ];

    private static readonly Dictionary<string, byte> Codes = new(
        Enumerable
            .Range(0, 256)
            .Select(code => (NameOf((byte)code), code))
            .Concat([("OP_FALSE", 0), ("OP_TRUE", 0x51), ("OP_NOP2", 0xB1), ("OP_CLTV", 0xB1), ("OP_NOP3", 0xB2), ("OP_CSV", 0xB2)])
            .Select(pair => KeyValuePair.Create(pair.Item1, (byte)pair.Item2)),
        StringComparer.OrdinalIgnoreCase
    );

    public static string NameOf(byte opcode) => "OP_" + Describe(opcode).Name;

    public static string MeaningOf(byte opcode) => Describe(opcode).Meaning;

    public static bool IsAssigned(byte opcode) => opcode < 0x61 + Operations.Length;

    /// <summary>By name, in either case, with or without <c>OP_</c>.</summary>
    public static byte? Find(string name) =>
        Codes.TryGetValue(name, out var code) || Codes.TryGetValue("OP_" + name, out code) ? code : null;

    private static (string Name, string Meaning) Describe(byte opcode) =>
        opcode switch
        {
            0 => ("0", "Pushes an empty item, which is 0 and false."),
            < 0x4C => ($"PUSHBYTES_{opcode}", $"Pushes {ScriptWords.Counted(opcode, "byte")}."),
            0x4C => ("PUSHDATA1", "Pushes data whose length is in the next byte."),
            0x4D => ("PUSHDATA2", "Pushes data whose length is in the next 2 bytes."),
            0x4E => ("PUSHDATA4", "Pushes data whose length is in the next 4 bytes."),
            0x4F => ("1NEGATE", "Pushes the number -1."),
            0x50 => ("RESERVED", Reserved),
            <= 0x60 => ($"{opcode - 0x50}", $"Pushes the number {opcode - 0x50}."),
            0xFF => ("INVALIDOPCODE", "Fails the script if it runs."),
            _ => IsAssigned(opcode) ? Operations[opcode - 0x61] : ($"UNKNOWN_{opcode}", Reserved),
        };
}
