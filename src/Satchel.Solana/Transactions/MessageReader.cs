namespace Satchel.Solana;

/// <summary>Reads legacy, version 0 and version 1 (SIMD-0385) messages.</summary>
internal static class MessageReader
{
    /// <summary>Reads bytes that hold one message and nothing else.</summary>
    public static Message Read(byte[] bytes)
    {
        var wire = new WireReader(bytes);
        var message = Read(wire);
        wire.RequireEnd();
        return message;
    }

    public static Message Read(WireReader wire) =>
        ReadShape(wire) is var message && Fault(message) is { } fault ? throw WireReader.Malformed(fault) : message;

    /// <summary>Whether the bytes are laid out as a message, whether or not its counts and positions make sense.</summary>
    public static bool HasShape(byte[] bytes)
    {
        try
        {
            var wire = new WireReader(bytes);
            ReadShape(wire);
            return wire.Left == 0;
        }
        catch (SatchelException)
        {
            return false;
        }
    }

    private static Message ReadShape(WireReader wire)
    {
        var first = wire.U8("the header");
        var version = first switch
        {
            < 0x80 => MessageVersion.Legacy,
            0x80 => MessageVersion.V0,
            0x81 => MessageVersion.V1,
            _ => throw wire.Reject(
                1,
                SatchelException.BadInput(
                    "unknown-version",
                    $"This is marked as a Solana transaction of version {first - 0x80}. Satchel reads legacy ones and versions 0 and 1."
                )
            ),
        };
        var header = new MessageHeader(first < 0x80 ? first : wire.U8("the header"), wire.U8("the header"), wire.U8("the header"));
        if (version == MessageVersion.V1)
        {
            return ReadVersion1(wire, header);
        }

        var keys = WireReader.Repeat(wire.Compact("the accounts"), () => wire.Key("the accounts"));
        var blockhash = wire.Key("the blockhash");
        var instructions = WireReader.Repeat(wire.Compact("the instructions"), () =>
            new CompiledInstruction(
                wire.U8("an instruction"),
                wire.Counted("an instruction's accounts"),
                wire.Counted("an instruction's data")
            )
        );
        return new Message(version, header, keys, blockhash, instructions)
        {
            Lookups = WireReader.Repeat(version == MessageVersion.V0 ? wire.Compact("the lookups") : 0, () =>
                new Lookup(wire.Key("a lookup"), wire.Counted("a lookup"), wire.Counted("a lookup"))
            ),
        };
    }

    private static Message ReadVersion1(WireReader wire, MessageHeader header)
    {
        const string Settings = "the settings";
        var mask = wire.U32(Settings);
        if (mask > 0b11111 || (mask & 3) is 1 or 2)
        {
            throw wire.Reject(4, WireReader.Malformed($"its mask of settings, 0x{mask:x}, is none that version 1 defines"));
        }

        var blockhash = wire.Key("the blockhash");
        var (instructionCount, keyCount) = (wire.U8("the counts"), wire.U8("the counts"));
        var keys = WireReader.Repeat(keyCount, () => wire.Key("the accounts"));
        var settings = new MessageSettings(mask, (mask & 3) == 0 ? null : wire.U64(Settings), Setting(2), Setting(3), Setting(4));
        var heads = WireReader.Repeat(instructionCount, () =>
            (Program: wire.U8("an instruction"), Accounts: wire.U8("an instruction"), Data: wire.U16("an instruction"))
        );
        var instructions = heads.ConvertAll(head => new CompiledInstruction(
            head.Program,
            wire.Take(head.Accounts, "an instruction's accounts"),
            wire.Take(head.Data, "an instruction's data")
        ));
        return new Message(MessageVersion.V1, header, keys, blockhash, instructions) { Settings = settings };

        uint? Setting(int bit) => ((mask >> bit) & 1) == 0 ? null : wire.U32(Settings);
    }

    /// <summary>What a node checks before it looks at any account.</summary>
    private static string? Fault(Message message)
    {
        var (header, keys, accounts) = (message.Header, message.Keys, message.AccountCount);
        return header.ReadOnlySigners >= header.Signers ? "it has no writable signer to pay the fee"
            : header.Signers + header.ReadOnlyOthers > keys.Count ? "its header counts more accounts than it lists"
            : keys.Distinct().Count() < keys.Count ? "it lists an account twice"
            : accounts > 256 ? "it names more than 256 accounts"
            : message.Version == MessageVersion.V1 && (header.Signers > 12 || keys.Count > 64 || message.Instructions.Count > 64)
                ? "version 1 allows 12 signatures, 64 accounts and 64 instructions"
            : message.Lookups.Any(lookup => lookup.Writable.Length + lookup.ReadOnly.Length == 0) ? "a lookup takes nothing from its table"
            : message.Instructions.Any(one => one.Program == 0 || one.Program >= keys.Count) ? "an instruction names no listed program"
            : message.Instructions.Any(one => one.Accounts.Any(index => index >= accounts)) ? "an instruction names an unlisted account"
            : null;
    }
}
