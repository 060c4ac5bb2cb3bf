using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Reads the chain that ends in one tip. It keeps what fits a budget, as a scan may go over the same blocks again.</summary>
internal sealed class BlockReader(CoreNode node, BlockId tip)
{
    /// <summary>How many heights are asked for at once.</summary>
    public const int Stride = 500;

    private readonly Dictionary<(long From, long To), BlockId[]> _ids = [];
    private readonly Dictionary<uint256, byte[]> _filters = [];
    private readonly Dictionary<uint256, byte[]> _blocks = [];
    private long _room = 32 << 20;
    private bool _hasFilters = true;

    public BlockId Tip => tip;

    /// <summary>The blocks at these heights, both included. Null if the tip has left the node's chain.</summary>
    public async Task<BlockId[]?> IdsAsync(long from, long to, CancellationToken cancellation)
    {
        if (_ids.TryGetValue((from, to), out var ids))
        {
            return ids;
        }

        // The tip is asked for last: if it still stands, the others are its ancestors.
        long[] heights = [.. Enumerable.Range(0, (int)(to - from + 1)).Select(step => from + step), tip.Height];
        var answers = await node.BatchAsync("getblockhash", [.. heights.Select(height => new JsonArray(height))], cancellation);
        if (answers.Any(answer => answer.Error?.Number == CoreNode.OutOfRange) || answers[^1].Value.AsHash() != tip.Hash)
        {
            return null;
        }

        ids = [.. heights[..^1].Zip(answers, (height, answer) => new BlockId(height, answer.Value.AsHash()))];
        return HasRoom(ids.Length * 128) ? _ids[(from, to)] = ids : ids;
    }

    /// <summary>Each block's BIP158 filter; null where the node has none, or has not built it yet.</summary>
    public async Task<byte[]?[]> FiltersAsync(BlockId[] ids, CancellationToken cancellation)
    {
        var filters = Array.ConvertAll(ids, id => _filters.GetValueOrDefault(id.Hash));
        int[] wanted = _hasFilters ? [.. Enumerable.Range(0, ids.Length).Where(index => filters[index] is null)] : [];
        var answers = await node.BatchAsync(
            "getblockfilter",
            [.. wanted.Select(index => new JsonArray(ids[index].Hash.ToString()))],
            cancellation
        );
        _hasFilters &= answers.Length == 0 || answers.Any(answer => answer.Error is null);
        foreach (var (index, answer) in wanted.Zip(answers).Where(pair => pair.Second.Error is null))
        {
            var filter = filters[index] = answer.Value["filter"].AsBytes();
            if (HasRoom(filter.Length + 64))
            {
                _filters[ids[index].Hash] = filter;
            }
        }

        return filters;
    }

    /// <summary>Whole blocks, in the order given.</summary>
    public async IAsyncEnumerable<BlockOutline> BlocksAsync(
        IEnumerable<BlockId> ids,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        // A public network's blocks take megabytes each.
        foreach (var group in ids.Chunk(node.IsLocal ? 100 : 4))
        {
            var wanted = Array.FindAll(group, id => !_blocks.ContainsKey(id.Hash));
            var answers = new Queue<BatchAnswer>(
                await node.BatchAsync("getblock", [.. wanted.Select(id => new JsonArray(id.Hash.ToString(), 0))], cancellation)
            );
            foreach (var id in group)
            {
                yield return BlockOutline.FromNode(_blocks.GetValueOrDefault(id.Hash) ?? Keep(id, answers.Dequeue()), id);
            }
        }
    }

    private byte[] Keep(BlockId id, BatchAnswer answer)
    {
        if (answer.Error?.Says("pruned") == true)
        {
            throw SatchelException.Failed(
                "pruned-node",
                $"The node has pruned block {id.Height:N0}, which may hold the transaction. "
                    + "Ask a node that keeps its blocks, or an Esplora server (--url esplora+https://…)."
            );
        }

        var bytes = answer.Value.AsBytes();
        return HasRoom(bytes.Length + 64) ? _blocks[id.Hash] = bytes : bytes;
    }

    private bool HasRoom(int bytes) => (_room -= bytes) >= 0;
}
