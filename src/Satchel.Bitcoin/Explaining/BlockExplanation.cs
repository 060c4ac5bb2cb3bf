using System.Security.Cryptography;
using static Satchel.Bitcoin.ScriptWords;
using Hash256 = NBitcoin.uint256;

namespace Satchel.Bitcoin;

/// <summary>Explains a block, and checks that its header commits to its transactions.</summary>
internal static class BlockExplanation
{
    public const string Kind = "bitcoin-block";

    public static Explanation? Read(Specimen specimen, Network network)
    {
        var reader = new ByteReader(specimen.Bytes, "block");
        List<Field> fields = [];
        return specimen.IsInsisted || (specimen.Bytes.Length > HeaderExplanation.Length && HeaderExplanation.IsPlausible(specimen.Bytes))
            ? reader.Attempt(Kind, fields, () =>
                specimen.Bytes.Length <= RawTransaction.MaxBytes
                    ? Read(reader, network, fields)
                    : throw reader.Bad(0, $"a block has at most {RawTransaction.MaxBytes:N0} bytes")
            )
            : null;
    }

    /// <summary>Reads the next block of a larger input. Offsets are the reader's.</summary>
    public static Explanation Read(ByteReader reader, Network network) => Read(reader, network, []);

    private static Explanation Read(ByteReader reader, Network network, List<Field> fields)
    {
        var start = reader.Offset;
        var header = HeaderExplanation.Read(reader, network);
        fields.Add(reader.FieldFrom(start, "header", header.Summary, "The only part that miners hash.") with { Fields = header.Fields });

        var count = reader.Count("the transaction count");
        if (count == 0)
        {
            throw reader.Bad(start + HeaderExplanation.Length, "it has no transactions, and every block has a coinbase");
        }

        fields.Add(
            reader.FieldFrom(
                start + HeaderExplanation.Length,
                "transaction count",
                $"{count}",
                "One byte up to 252, else a marker and more."
            )
        );
        List<byte[]> ids = [];
        reader.Group(
            fields,
            "transactions",
            $"{count}",
            "The first is the coinbase, which pays the miner the new coins and the fees.",
            parts =>
            {
                for (var index = 0; index < count; index++)
                {
                    var at = reader.Offset;
                    var transaction = TransactionExplanation.Read(reader, network);
                    ids.Add(Hash256.Parse(transaction.Id!).ToBytes());
                    parts.Add(
                        reader.FieldFrom(at, $"transaction {index}", transaction.Id!, transaction.Summary) with
                        {
                            Fields = transaction.Fields,
                        }
                    );
                }
            }
        );

        List<string> warnings = [.. header.Warnings];
        var matches = reader.Since(start).Slice(36, 32).SequenceEqual(MerkleRoot(ids));
        fields.Add(
            new(
                "Merkle check",
                matches ? "matches" : "differs",
                start,
                0,
                "The root, computed again from the transactions' ids. Ids leave out witnesses, so this does not vouch for those."
            )
        );
        if (!matches)
        {
            warnings.Add("The transactions do not hash to the header's Merkle root, so one was changed, added or removed.");
        }

        // CVE-2012-2459: repeating the last transactions leaves the root as it was.
        if (ids.DistinctBy(Convert.ToHexString).Count() < count)
        {
            warnings.Add("A transaction appears twice, so no node accepts this block.");
        }

        var summary =
            $"A block of {Counted(count, "transaction")} in {reader.Offset - start:N0} bytes, "
            + (warnings.Count == 0 ? "whose proof of work and Merkle root are valid." : "which fails its checks.");
        return new Explanation(Kind, summary, fields) { Id = header.Id, Warnings = warnings };
    }

    /// <summary>A hash without a partner is paired with itself.</summary>
    private static byte[] MerkleRoot(List<byte[]> level) =>
        level is [var root]
            ? root
            : MerkleRoot([.. level.Chunk(2).Select(pair => SHA256.HashData(SHA256.HashData([.. pair[0], .. pair[^1]])))]);
}
