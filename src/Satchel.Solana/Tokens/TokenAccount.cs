using System.Buffers.Binary;

namespace Satchel.Solana;

/// <summary>An account that holds units of one mint for one owner.</summary>
internal sealed record TokenAccount(Pubkey Key, Pubkey Mint, Pubkey Owner, ulong Units, bool IsFrozen, bool RequiresMemo)
{
    public const int Length = 165;

    /// <summary>The state of a frozen account; 0 is uninitialized and 1 usable.</summary>
    public const byte Frozen = 2;

    /// <summary>Null unless the account is an initialized token account.</summary>
    public static TokenAccount? Read(Pubkey key, AccountInfo? account) =>
        account is { Data: var data }
        && ExtensionList.Read(account, Length, ExtensionList.OfAccount) is { } extensions
        && data[108] is 1 or Frozen
            ? new TokenAccount(
                key,
                new Pubkey(data.AsSpan(0, Pubkey.Size)),
                new Pubkey(data.AsSpan(32, Pubkey.Size)),
                BinaryPrimitives.ReadUInt64LittleEndian(data.AsSpan(64)),
                IsFrozen: data[108] == Frozen,
                RequiresMemo: extensions.GetValueOrDefault(Extension.MemoRequired) is [not 0]
            )
            : null;
}
