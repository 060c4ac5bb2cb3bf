using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using NBitcoin.Crypto;
using Hash256 = NBitcoin.uint256;

namespace Satchel.Bitcoin;

/// <summary>Explains the 80 bytes that miners hash, and checks their work against the target that they state.</summary>
internal static class HeaderExplanation
{
    public const string Kind = "bitcoin-header";
    public const int Length = 80;

    private const uint GenesisTime = 1_231_006_505;

    public static Explanation? Read(Specimen specimen, Network network)
    {
        var reader = new ByteReader(specimen.Bytes, "block header");
        List<Field> fields = [];
        return specimen.IsInsisted || (specimen.Bytes.Length == Length && IsPlausible(specimen.Bytes))
            ? reader.Attempt(Kind, fields, () => Read(reader, network, fields))
            : null;
    }

    /// <summary>Reads the next header of a larger input. Offsets are the reader's.</summary>
    public static Explanation Read(ByteReader reader, Network network) => Read(reader, network, []);

    /// <summary>A header has no magic number, but has a time since 2009, a target, and a parent's id or work of its own that fits.</summary>
    public static bool IsPlausible(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= Length
        && BinaryPrimitives.ReadUInt32LittleEndian(bytes[68..]) >= GenesisTime
        && bytes[74] < 0x80
        && (bytes[75] is >= 0x15 and <= 0x1E || bytes[72..76] is [0xFF, 0xFF, 0x7F, 0x20])
        && (bytes[33..36] is [0, 0, 0] || bytes[..4] is [>= 1 and <= 4, 0, 0, 0] or [_, _, _, >= 0x20 and < 0x40]);

    public static Explanation Read(ByteReader reader, Network network, List<Field> fields)
    {
        var start = reader.Offset;
        void Add(string name, string value, int length, string note) => fields.Add(new(name, value, reader.Offset - length, length, note));

        Add(
            "version",
            $"0x{reader.UInt32("the version"):x8}",
            4,
            "Its bits signal for rule changes (BIP9); miners also vary some as a nonce."
        );
        Add(
            "previous block",
            $"{new Hash256(reader.Take(32, "the previous block's id"))}",
            32,
            "The parent's id, stored reversed. This link makes the chain: changing a block changes every later one."
        );
        Add(
            "Merkle root",
            $"{new Hash256(reader.Take(32, "the Merkle root"))}",
            32,
            "The transactions' ids, hashed in pairs until one hash is left. It ties them all to this header."
        );
        var time = IsoTime.Format(DateTimeOffset.FromUnixTimeSeconds(reader.UInt32("the time")));
        Add("time", time, 4, "Seconds since 1970 by the miner's clock, which may be an hour or two off.");
        var bits = reader.UInt32("the bits");
        Add("bits", $"0x{bits:x8}", 4, "The target in short: one byte for its length, and its first three bytes.");
        Add("nonce", $"{reader.UInt32("the nonce")}", 4, "Means nothing. The miner changes it until the hash is low enough.");

        var header = reader.Since(start).ToArray();
        var id = TransactionExplanation.IdOf(header);
        var isScrypt = network.Base.StartsWith("litecoin", StringComparison.Ordinal);
        var hash = isScrypt ? SCrypt.ComputeDerivedKey(header, header, 1024, 1, 1, 1, 32) : SHA256.HashData(SHA256.HashData(header));
        var target = TargetOf(bits);
        var isMet = new BigInteger(hash, isUnsigned: true) <= target;
        fields.Add(new("id", id, start, 0, "Double SHA-256 of these 80 bytes, reversed."));
        if (target is { } limit)
        {
            fields.Add(
                new(
                    "target",
                    Hex.Encode(limit.ToByteArray(isUnsigned: true, isBigEndian: true)).PadLeft(64, '0'),
                    start,
                    0,
                    $"The highest hash that counts. Finding one takes {(BigInteger.One << 256) / (limit + 1):N0} tries on average."
                )
            );
        }

        fields.Add(
            new(
                "proof of work",
                isMet ? "valid" : "invalid",
                start,
                0,
                $"Whether {(isScrypt ? "the header's scrypt hash" : "the id")} is within the target. Only a node knows if that target was due."
            )
        );
        return new Explanation(Kind, $"A block header of {time}, whose proof of work is {(isMet ? "valid" : "invalid")}.", fields)
        {
            Id = id,
            Warnings =
                isMet ? []
                : target is null ? ["The bits give no possible target, so no node accepts this header."]
                : [$"The hash is above the target, so {network} refuses this header. Litecoin's and Bitcoin's work differ: check -n."],
        };
    }

    /// <summary>Null if it is negative, zero or past 256 bits.</summary>
    private static BigInteger? TargetOf(uint bits)
    {
        var target = new BigInteger(bits & 0x7F_FFFF) << (8 * ((int)(bits >> 24) - 3));
        return (bits & 0x80_0000) != 0 || target.IsZero || target.GetBitLength() > 256 ? null : target;
    }
}
