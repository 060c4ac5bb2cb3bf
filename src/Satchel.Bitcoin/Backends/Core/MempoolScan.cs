using System.Text.Json.Nodes;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Brings a scan's view of the mempool up to date, reading only the transactions that it has not read before.</summary>
internal sealed class MempoolScan(CoreNode node, ScanState state, Watchlist watched, Func<bool> changed)
{
    private const int Stride = 1000;

    /// <summary>False if the tip is no longer the state's; or, if it should <paramref name="insist"/>, if a transaction left meanwhile.</summary>
    public async Task<bool> TryAsync(bool insist, CancellationToken cancellation)
    {
        // With a new block in between, a payment would be in neither the blocks read nor the mempool.
        var pool = (await node.CallAsync("getrawmempool", [], cancellation)).Items.Select(id => id.AsHash()).ToHashSet();
        if (!await IsAtAnchorAsync(cancellation))
        {
            return false;
        }

        if (
            state.Forget(found => found.Place is null && !pool.Contains(found.Outline.Id))
            | state.Strangers.RemoveWhere(id => !pool.Contains(id)) > 0
        )
        {
            changed();
        }

        // A child may be listed before its parent, so who is a stranger is known only at the end.
        HashSet<uint256> gone = [];
        var others = await ReadAsync(
            [.. pool.Where(id => !state.Strangers.Contains(id) && !state.Findings.ContainsKey(id))],
            gone,
            cancellation
        );
        var children = others.Where(other => other.Value.Any(watched.IsCoin)).Select(other => other.Key).ToArray();
        await ReadAsync(children, gone, cancellation);
        state.Strangers.UnionWith(
            others.Where(other => !other.Value.Any(point => gone.Contains(point.Hash))).Select(other => other.Key).Except(children)
        );
        if (others.Count > 0)
        {
            changed();
        }

        return gone.Count == 0 || (!insist && await IsAtAnchorAsync(cancellation));
    }

    private async Task<bool> IsAtAnchorAsync(CancellationToken cancellation) =>
        (await node.CallAsync("getbestblockhash", [], cancellation)).AsHash() == state.Anchor.Hash;

    /// <summary>Keeps the transactions that touch the watchlist, and returns what each of the others spends.</summary>
    private async Task<Dictionary<uint256, OutPoint[]>> ReadAsync(uint256[] ids, HashSet<uint256> gone, CancellationToken cancellation)
    {
        Dictionary<uint256, OutPoint[]> others = [];
        foreach (var (number, group) in ids.Chunk(Stride).Index())
        {
            if (ids.Length > Stride)
            {
                node.Connection.Progress?.Invoke($"Reading the mempool: {ids.Length - (number * Stride):N0} transactions to go");
            }

            var answers = await node.BatchAsync("getrawtransaction", [.. group.Select(id => new JsonArray(id.ToString()))], cancellation);
            foreach (var (id, answer) in group.Zip(answers))
            {
                if (answer.Error?.Number == CoreNode.NotFound)
                {
                    gone.Add(id);
                }
                else if (
                    TransactionOutline.FromNode(answer.Value.AsBytes(), id) is var outline
                    && outline is not null
                    && watched.Note(outline)
                )
                {
                    state.Findings[id] = new Finding(outline, null);
                    changed();
                }
                else
                {
                    others[id] = outline?.Spent ?? [];
                }
            }
        }

        return others;
    }
}
