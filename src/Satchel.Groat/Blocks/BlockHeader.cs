using static Satchel.Groat.BigEndian;

namespace Satchel.Groat;

/// <summary>The 148 bytes that proof of work is done on.</summary>
/// <param name="Version">Which rules the block follows.</param>
/// <param name="Height">How many blocks come before it.</param>
/// <param name="Parent">The hash of the block before it; in block 0, of the genesis record.</param>
/// <param name="MerkleRoot">The root of the tree over its payments.</param>
/// <param name="Count">How many payments it holds.</param>
/// <param name="Miner">Who earns the reward and the fees.</param>
/// <param name="Time">Milliseconds since 1970.</param>
/// <param name="Target">The highest hash that counts as proof of work.</param>
/// <param name="Nonce">What the miner varies.</param>
internal sealed record BlockHeader(
    uint Version,
    long Height,
    Hash Parent,
    Hash MerkleRoot,
    uint Count,
    AccountId Miner,
    long Time,
    Hash Target,
    ulong Nonce
)
{
    public const uint CurrentVersion = 1;
    public const int Size = 148;

    /// <summary>Inside SHA-256's third and last chunk, so that a miner hashes the first two only once.</summary>
    public const int NonceOffset = 140;

    /// <summary>Computed on every call.</summary>
    public Hash ComputeHash() => Hash.Twice(ToBytes());

    public static BlockHeader Read(ReadOnlySpan<byte> bytes) =>
        new(
            UInt32(bytes),
            Int64(bytes[4..]),
            Hash.Read(bytes[12..]),
            Hash.Read(bytes[44..]),
            UInt32(bytes[76..]),
            AccountId.Read(bytes[80..]),
            Int64(bytes[100..]),
            Hash.Read(bytes[108..]),
            UInt64(bytes[NonceOffset..])
        );

    public byte[] ToBytes() =>
        [
            .. Bytes(Version),
            .. Bytes(Height),
            .. Parent.ToBytes(),
            .. MerkleRoot.ToBytes(),
            .. Bytes(Count),
            .. Miner.ToBytes(),
            .. Bytes(Time),
            .. Target.ToBytes(),
            .. Bytes(Nonce),
        ];
}
