namespace Satchel.Solana;

/// <summary>One call of a program.</summary>
internal sealed record Instruction(Pubkey Program, IReadOnlyList<AccountUse> Accounts, byte[] Data);

/// <summary>An account that an instruction touches, and what it needs of it.</summary>
internal sealed record AccountUse(Pubkey Key, bool IsSigner, bool IsWritable)
{
    public static AccountUse ReadOnly(Pubkey key) => new(key, false, false);

    public static AccountUse Writable(Pubkey key) => new(key, false, true);

    public static AccountUse Signer(Pubkey key) => new(key, true, false);

    public static AccountUse WritableSigner(Pubkey key) => new(key, true, true);
}
