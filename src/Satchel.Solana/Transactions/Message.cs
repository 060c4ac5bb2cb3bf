namespace Satchel.Solana;

internal enum MessageVersion
{
    Legacy,
    V0,
    V1,
}

/// <summary>Accounts are listed as writable signers, read-only signers, writable others, read-only others. This gives the counts.</summary>
internal readonly record struct MessageHeader(int Signers, int ReadOnlySigners, int ReadOnlyOthers);

/// <summary>An instruction whose program and accounts are positions in the message's list of accounts.</summary>
internal sealed record CompiledInstruction(byte Program, byte[] Accounts, byte[] Data);

/// <summary>Further accounts of a version 0 message, as positions in a table on the chain.</summary>
internal sealed record Lookup(Pubkey Table, byte[] Writable, byte[] ReadOnly);

/// <summary>What version 1 holds in place of Compute Budget instructions (SIMD-0385). The priority fee is in lamports.</summary>
internal sealed record MessageSettings(uint Mask, ulong? PriorityFee, uint? ComputeLimit, uint? DataLimit, uint? HeapSize);

/// <summary>The part of a transaction that is signed.</summary>
internal sealed record Message(
    MessageVersion Version,
    MessageHeader Header,
    IReadOnlyList<Pubkey> Keys,
    Pubkey Blockhash,
    IReadOnlyList<CompiledInstruction> Instructions
)
{
    public IReadOnlyList<Lookup> Lookups { get; init; } = [];

    public MessageSettings? Settings { get; init; }

    /// <summary>What the lookups stand for, writable ones first; empty unless a node has told.</summary>
    public IReadOnlyList<Pubkey> Loaded { get; init; } = [];

    public Pubkey Payer => Keys[0];

    public int AccountCount => Keys.Count + Lookups.Sum(lookup => lookup.Writable.Length + lookup.ReadOnly.Length);

    /// <summary>Lists accounts within each group in the order of their first use, as web3.js does.</summary>
    public static Message Compile(
        Pubkey payer,
        IReadOnlyList<Instruction> instructions,
        Pubkey blockhash,
        MessageVersion version = MessageVersion.Legacy
    )
    {
        var uses = instructions
            .SelectMany(instruction => instruction.Accounts.Prepend(AccountUse.ReadOnly(instruction.Program)))
            .Prepend(AccountUse.WritableSigner(payer))
            .GroupBy(use => use.Key, (key, all) => new AccountUse(key, all.Any(use => use.IsSigner), all.Any(use => use.IsWritable)))
            .OrderBy(use => !use.IsSigner)
            .ThenBy(use => !use.IsWritable)
            .ToList();
        if (uses.Count > byte.MaxValue)
        {
            throw Transaction.TooLarge($"more than {uses.Count * Pubkey.Size}");
        }

        var keys = uses.ConvertAll(use => use.Key);
        var header = new MessageHeader(
            uses.Count(use => use.IsSigner),
            uses.Count(use => use.IsSigner && !use.IsWritable),
            uses.Count(use => !use.IsSigner && !use.IsWritable)
        );
        return new Message(
            version,
            header,
            keys,
            blockhash,
            [
                .. instructions.Select(instruction => new CompiledInstruction(
                    (byte)keys.IndexOf(instruction.Program),
                    [.. instruction.Accounts.Select(use => (byte)keys.IndexOf(use.Key))],
                    instruction.Data
                )),
            ]
        );
    }

    /// <summary>Null for an account in a lookup table that no node has resolved.</summary>
    public Pubkey? KeyAt(int index) => index < Keys.Count ? Keys[index] : Loaded.ElementAtOrDefault(index - Keys.Count);

    /// <summary>An account's address, or else its place in a lookup table.</summary>
    public string NameAt(int index) =>
        KeyAt(index)?.Text
        ?? Lookups
            .SelectMany(lookup => lookup.Writable, Entry)
            .Concat(Lookups.SelectMany(lookup => lookup.ReadOnly, Entry))
            .ElementAtOrDefault(index - Keys.Count)
        ?? $"account {index}";

    public bool IsWritable(int index) =>
        index < Header.Signers ? index < Header.Signers - Header.ReadOnlySigners
        : index < Keys.Count ? index < Keys.Count - Header.ReadOnlyOthers
        : index - Keys.Count < Lookups.Sum(lookup => lookup.Writable.Length);

    public byte[] ToBytes()
    {
        if (Version == MessageVersion.V1)
        {
            throw new InvalidOperationException("Version 1 is only read.");
        }

        var wire = new WireWriter().Bytes(Version == MessageVersion.V0 ? [0x80] : []);
        wire.U8(Header.Signers).U8(Header.ReadOnlySigners).U8(Header.ReadOnlyOthers).Compact(Keys.Count);
        foreach (var key in Keys)
        {
            wire.Key(key);
        }

        wire.Key(Blockhash).Compact(Instructions.Count);
        foreach (var instruction in Instructions)
        {
            wire.U8(instruction.Program).Counted(instruction.Accounts).Counted(instruction.Data);
        }

        if (Version == MessageVersion.V0)
        {
            wire.Compact(Lookups.Count);
            foreach (var lookup in Lookups)
            {
                wire.Key(lookup.Table).Counted(lookup.Writable).Counted(lookup.ReadOnly);
            }
        }

        return wire.ToArray();
    }

    private static string Entry(Lookup lookup, byte entry) => $"entry {entry} of table {lookup.Table}";
}
