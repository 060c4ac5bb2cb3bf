using System.Buffers.Binary;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>A block's time and transactions, checked against its hash and Merkle root. MWEB data after them is left unread.</summary>
internal sealed record BlockOutline(BlockId Id, DateTimeOffset Time, IReadOnlyList<TransactionOutline> Transactions)
{
    private const int HeaderBytes = 80;

    public static BlockOutline FromNode(byte[] bytes, BlockId id)
    {
        try
        {
            var at = HeaderBytes;
            var count =
                bytes.Length > at && TransactionOutline.HashOf(bytes.AsSpan(0, at)) == id.Hash
                    ? TransactionOutline.ReadCount(bytes, ref at)
                    : 0;
            List<TransactionOutline> transactions = [];
            while (transactions.Count < count)
            {
                transactions.Add(new TransactionOutline(bytes, at, isAlone: false));
                at = transactions[^1].End;
            }

            return
                count > 0
                && MerkleNode.GetRoot(transactions.Select(transaction => transaction.Id)).Hash == new uint256(bytes.AsSpan(36, 32))
                ? new BlockOutline(
                    id,
                    DateTimeOffset.FromUnixTimeSeconds(BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(68))),
                    transactions
                )
                : throw new FormatException();
        }
        catch (FormatException)
        {
            throw EndpointException.BadReply($"what it sent for block {id.Height} is not that block");
        }
    }
}
