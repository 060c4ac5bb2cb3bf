using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>A transaction in a script's history. <paramref name="Height"/> is null in the mempool.</summary>
internal sealed record ElectrumEntry(string Id, long? Height);

/// <summary>What a block's header says. Its proof of work is not checked.</summary>
internal sealed record ElectrumBlock(long Height, string Hash, uint256 MerkleRoot, DateTimeOffset Time);

/// <summary>Reads the results of Electrum's methods (protocol-methods.rst of spesmilo/electrum-protocol).</summary>
internal static class ElectrumReplies
{
    public const int MaxHistory = 100_000;

    private const int HeaderBytes = 80;

    // No block has room for 2^24 transactions.
    private const int MaxMerkleDepth = 24;

    public static (string Software, string Protocol) VersionOf(Reply reply) =>
        reply.Items is [var software, var protocol]
        && protocol.Text.Length <= 16
        && protocol.Text.Split('.') is ["1", "4" or "5" or "6", ..]
            ? (SafeText.Clip(software.Text, 80), SafeText.Escape(protocol.Text))
            : throw reply.Not("a name and a version of the protocol from 1.4 to 1.6");

    public static ElectrumBlock TipOf(Reply reply) =>
        BlockOf(
            reply["hex"],
            reply["height"].Integer is >= 0 and <= int.MaxValue and var height ? height : throw reply["height"].Not("a height")
        );

    public static ElectrumBlock BlockOf(Reply header, long height) =>
        Hex.TryDecode(header.Text, out var bytes) && bytes.Length == HeaderBytes
            ? new(
                height,
                HashOf(bytes).ToString(),
                new uint256(bytes.AsSpan(36, 32)),
                DateTimeOffset.FromUnixTimeSeconds(BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(68)))
            )
            : throw header.Not("a block's header");

    /// <summary>Each transaction once. Just after a block, a server can list one in the mempool too, and then the block counts.</summary>
    public static List<ElectrumEntry> HistoryOf(Reply reply)
    {
        if (reply.Json.ValueKind == JsonValueKind.Array && reply.Json.GetArrayLength() > MaxHistory)
        {
            throw TooLong($"more than {MaxHistory:N0}");
        }

        return [.. reply.Items.Select(EntryOf).OrderBy(entry => entry.Height ?? long.MaxValue).DistinctBy(entry => entry.Id)];
    }

    /// <summary>The root to which a transaction's Merkle branch leads.</summary>
    public static uint256 MerkleRootOf(Reply proof, uint256 id)
    {
        var (position, branch) = (proof["pos"].Count, proof["merkle"].Items);
        if (branch.Count > MaxMerkleDepth || position >> branch.Count != 0)
        {
            throw proof.Not("a Merkle branch");
        }

        foreach (var (level, item) in branch.Index())
        {
            var (own, other) = (id.ToBytes(), uint256.Parse(IdOf(item)).ToBytes());
            id = HashOf(((position >> level) & 1) == 0 ? [.. own, .. other] : [.. other, .. own]);
        }

        return id;
    }

    /// <summary>From coins to satoshis per 1,000 virtual bytes; null for -1, which stands for no estimate.</summary>
    public static long? RateOf(Reply reply)
    {
        if (
            reply.Json.ValueKind != JsonValueKind.Number
            || !reply.Json.TryGetDecimal(out var coins)
            || coins is not (-1 or (>= 0 and <= (decimal)FeeRates.Possible / Money.COIN))
        )
        {
            throw reply.Not("a fee rate");
        }

        // Servers print doubles, so round to the nearest, not up.
        return coins < 0 ? null : (long)decimal.Round(coins * Money.COIN, MidpointRounding.AwayFromZero);
    }

    /// <summary>The node's own words. ElectrumX and Fulcrum put a sentence before them, and the transaction's bytes may follow.</summary>
    public static string RefusalIn(string message) =>
        message.Split('\n', StringSplitOptions.RemoveEmptyEntries) is ["the transaction was rejected by network rules.", var reason, ..]
            ? reason
            : message;

    public static string IdOf(Reply reply) => EsploraApi.HashOf(reply.Text);

    public static SatchelException TooLong(string count) =>
        SatchelException.Failed(
            "history-too-long",
            $"An address has too many transactions to read through this Electrum server ({count}). Use Bitcoin Core, or another server."
        );

    // In the mempool the height is 0, or -1 if a parent is there too.
    private static ElectrumEntry EntryOf(Reply item) =>
        item["height"].Integer is >= -1 and <= int.MaxValue and var height
            ? new(IdOf(item["tx_hash"]), height > 0 ? height : null)
            : throw item["height"].Not("a height");

    private static uint256 HashOf(byte[] bytes) => new(SHA256.HashData(SHA256.HashData(bytes)));
}
