using System.Numerics;
using static Satchel.Groat.BigEndian;

namespace Satchel.Groat.Node;

/// <summary>A header with the work of the chain that ends in it. A block that is not invalid has its body stored too.</summary>
internal sealed record HeaderEntry(BlockHeader Header, BigInteger Work, bool Invalid = false)
{
    public Hash Hash { get; } = Header.ComputeHash();

    public HeaderEntry Child(BlockHeader header) => new(header, Work + Targets.Work(header.Target));
}

/// <summary>The ledger's keys and values. A key's first byte names its table.</summary>
internal static class Schema
{
    public const int Version = 1;

    public const byte Accounts = (byte)'a';
    public const byte Blocks = (byte)'b';
    public const byte Headers = (byte)'h';
    public const byte Heights = (byte)'n';
    public const byte Payments = (byte)'p';
    public const byte Undo = (byte)'u';
    public const byte History = (byte)'x';

    public const int AccountSize = 24;
    public const int PositionSize = 12;
    public const int UndoSize = AccountId.Size + AccountSize;

    public static byte[] VersionKey => [(byte)'V'];

    public static byte[] GenesisKey => [(byte)'G'];

    public static byte[] TipKey => [(byte)'T'];

    /// <summary>Names the tip that a reorganisation is heading for, from its first batch to its last.</summary>
    public static byte[] GoalKey => [(byte)'R'];

    public static byte[] Key(byte table, Hash hash) => [table, .. hash.ToBytes()];

    public static byte[] Key(byte table, AccountId account) => [table, .. account.ToBytes()];

    public static byte[] HeightKey(long height) => [Heights, .. Bytes(height)];

    /// <summary>The position is inverted, so that a forward scan lists the newest first.</summary>
    public static byte[] HistoryKey(AccountId account, Position position) =>
        [History, .. account.ToBytes(), .. Bytes(~position.Height), .. Bytes(~position.Index)];

    public static Position PositionOfHistoryKey(ReadOnlySpan<byte> key) => new(~Int64(key[^PositionSize..]), ~Int32(key[^sizeof(int)..]));

    public static byte[] Encode(Position position) => [.. Bytes(position.Height), .. Bytes(position.Index)];

    public static Position ReadPosition(ReadOnlySpan<byte> bytes) => new(Int64(bytes), Int32(bytes[8..]));

    public static byte[] Encode(AccountState state) => [.. Bytes(state.Balance), .. Bytes(state.Nonce), .. Bytes(state.ScrypTime)];

    public static AccountState ReadAccount(ReadOnlySpan<byte> bytes) => new(UInt64(bytes), UInt64(bytes[8..]), Int64(bytes[16..]));

    public static Row RowOf(HeaderEntry entry) =>
        new(
            Key(Headers, entry.Hash),
            [.. entry.Header.ToBytes(), (byte)(entry.Invalid ? 1 : 0), .. entry.Work.ToByteArray(isUnsigned: true, isBigEndian: true)]
        );

    public static HeaderEntry ReadHeader(ReadOnlySpan<byte> bytes) =>
        new(
            BlockHeader.Read(bytes),
            new BigInteger(bytes[(BlockHeader.Size + 1)..], isUnsigned: true, isBigEndian: true),
            bytes[BlockHeader.Size] != 0
        );

    /// <summary>An account in its default state has no row, so undoing a block leaves no trace of the accounts that it opened.</summary>
    public static Row RowOf(AccountId account, AccountState state) => new(Key(Accounts, account), state == default ? null : Encode(state));
}
