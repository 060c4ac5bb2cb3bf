namespace Satchel.Bitcoin;

/// <summary>Decides where a scan takes up its work.</summary>
internal static class ScanStart
{
    /// <summary>A block's time may be two hours off, and so may the clock that noted the birthday.</summary>
    private static readonly TimeSpan Slack = TimeSpan.FromHours(6);

    /// <summary>The median time is that of eleven blocks (BIP113), so it lags by some blocks however long they took.</summary>
    private const int MedianLag = 12;

    private const int DeepestReorg = 1000;

    /// <summary>The first block that can pay a wallet made at this time.</summary>
    public static async Task<long> HeightAsync(BlockReader reader, CoreNode node, DateTimeOffset? birthday, CancellationToken cancellation)
    {
        // Median times never fall, as blocks' own times may.
        var (low, high) = (1L, birthday is null ? 1 : reader.Tip.Height + 1);
        while (low < high)
        {
            var middle = (low + high) / 2;
            var header = await reader.IdsAsync(middle, middle, cancellation) is [var id]
                ? await node.HeaderAsync(id.Hash, cancellation)
                : null;
            (low, high) = header?["mediantime"].AsTime() + Slack < birthday ? (middle + 1, high) : (low, middle);
        }

        return Math.Max(1, low - MedianLag);
    }

    /// <summary>The last block up to <paramref name="anchor"/> that is in the node's chain; null if the node has another chain altogether.</summary>
    public static async Task<BlockId?> ForkAsync(CoreNode node, BlockId anchor, CancellationToken cancellation)
    {
        for (
            var block = anchor;
            anchor.Height - block.Height <= DeepestReorg && await node.HeaderAsync(block.Hash, cancellation) is { } header;

        )
        {
            if (header["confirmations"].Integer > 0)
            {
                return block;
            }

            block = new BlockId(block.Height - 1, header["previousblockhash"].AsHash());
        }

        return null;
    }
}
