using System.Text.Json.Nodes;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Finds transactions on a node that may have no index of them.</summary>
internal sealed class TransactionSearch(CoreNode node)
{
    /// <summary>How far back to look when no height is known: two weeks of Bitcoin, after which a mempool has forgotten a payment.</summary>
    private const int BlindDepth = 2016;

    /// <summary>A reorg may have put the transaction below the height at which its inputs were unspent.</summary>
    private const int ReorgDepth = 12;

    private const int MaxParents = 500;

    /// <summary>Null unless every parent is given.</summary>
    public static long? FeeOf(Transaction transaction, IReadOnlyDictionary<uint256, Transaction> parents)
    {
        var spent = transaction
            .Inputs.Select(input => parents.GetValueOrDefault(input.PrevOut.Hash)?.Outputs.ElementAtOrDefault((int)input.PrevOut.N))
            .ToList();
        return spent.Contains(null) ? null : spent.Sum(output => output!.Value.Satoshi) - transaction.TotalOut.Satoshi;
    }

    public async Task<ObservedTransaction?> FindAsync(uint256 id, CancellationToken cancellation) =>
        await WithFeeAsync(await AskAsync(id, cancellation) ?? await RecallAsync(outline => outline.Id == id, cancellation), cancellation);

    public async Task<Script?> ScriptAtAsync(OutPoint point, CancellationToken cancellation)
    {
        if ((await node.CallAsync("gettxout", [point.Hash.ToString(), point.N, false], cancellation)).OrNull is { } unspent)
        {
            return Script.FromBytesUnsafe(unspent["scriptPubKey"]["hex"].AsBytes());
        }

        var funding = await AskAsync(point.Hash, cancellation) ?? await RecallAsync(outline => outline.Id == point.Hash, cancellation);
        return funding?.Transaction.Outputs.ElementAtOrDefault((int)point.N)?.ScriptPubKey;
    }

    public async Task<ObservedTransaction?> FateAsync(Transaction transaction, long? since, CancellationToken cancellation)
    {
        if (await AskAsync(transaction.GetHash(), cancellation) is { } known)
        {
            return await WithFeeAsync(known, cancellation);
        }

        // No block spends an input that is still unspent, or whose parent waits in the mempool.
        var inputs = transaction.Inputs.Select(input => input.PrevOut).ToArray();
        var unspent = await node.BatchAsync(
            "gettxout",
            [.. inputs.Select(point => new JsonArray(point.Hash.ToString(), point.N, false))],
            cancellation
        );
        var missing = inputs.Where((_, index) => unspent[index].Value.IsNull).ToArray();
        var pooled = await node.BatchAsync(
            "getmempoolentry",
            [.. missing.Select(point => new JsonArray(point.Hash.ToString()))],
            cancellation
        );
        var spent = missing.Where((_, index) => pooled[index].Error is not null).ToHashSet();
        return spent.Count == 0
            ? null
            : await WithFeeAsync(
                await RecallAsync(outline => outline.Spent.Any(spent.Contains), cancellation)
                    ?? await ByOutputsAsync(transaction, cancellation)
                    ?? await SpenderAsync(spent, since, cancellation),
                cancellation
            );
    }

    /// <summary>From the mempool, or the node's index if it has one.</summary>
    private async Task<ObservedTransaction?> AskAsync(uint256 id, CancellationToken cancellation)
    {
        if (
            await node.TryCallAsync("getrawtransaction", [id.ToString(), 1], CoreNode.NotFound, cancellation) is not { } found
            || TransactionOutline.FromNode(found["hex"].AsBytes(), id) is not { } outline
        )
        {
            return null;
        }

        return found["blockhash"].IsNull
            ? new Finding(outline, null).ToObserved()
            : await InChainAsync(outline, found["blockhash"].AsHash(), cancellation);
    }

    /// <summary>From what the scans of keychains have found in blocks.</summary>
    private async Task<ObservedTransaction?> RecallAsync(Func<TransactionOutline, bool> isWanted, CancellationToken cancellation)
    {
        foreach (var (outline, place) in ScanFile.AllFindings(node.Connection.DataFolder))
        {
            if (place is not null && isWanted(outline) && await InChainAsync(outline, place.Block.Hash, cancellation) is { } seen)
            {
                return seen;
            }
        }

        return null;
    }

    // Both the node's index and our cache go on naming a block that was reorganised away.
    private async Task<ObservedTransaction?> InChainAsync(TransactionOutline outline, uint256 block, CancellationToken cancellation) =>
        await node.HeaderAsync(block, cancellation) is { } header && header["confirmations"].Integer > 0
            ? new ObservedTransaction(outline.ToTransaction(), header["height"].AsHeight(), header["time"].AsTime())
            {
                Block = block.ToString(),
            }
            : null;

    /// <summary>An output that is still unspent tells which block holds its transaction, even if that block is pruned.</summary>
    private async Task<ObservedTransaction?> ByOutputsAsync(Transaction transaction, CancellationToken cancellation)
    {
        var id = transaction.GetHash().ToString();
        var outputs = await node.BatchAsync(
            "gettxout",
            [.. transaction.Outputs.Select((_, index) => new JsonArray(id, index, false))],
            cancellation
        );
        if (
            outputs.Select(answer => answer.Value.OrNull).FirstOrDefault(output => output is not null) is not { } unspent
            || await node.HeaderAsync(unspent["bestblock"].AsHash(), cancellation) is not { } best
        )
        {
            return null;
        }

        var tip = new BlockId(best["height"].AsHeight(), unspent["bestblock"].AsHash());
        var height = tip.Height - unspent["confirmations"].AsHeight() + 1;
        return height > 0 && height <= tip.Height && await new BlockReader(node, tip).IdsAsync(height, height, cancellation) is [var block]
            ? await InChainAsync(new TransactionOutline(transaction.ToBytes(), 0, isAlone: true), block.Hash, cancellation)
            : null;
    }

    /// <summary>Reads blocks from the tip downwards, in growing steps, as the spender is most often recent.</summary>
    private async Task<ObservedTransaction?> SpenderAsync(HashSet<OutPoint> spent, long? since, CancellationToken cancellation)
    {
        var reader = new BlockReader(node, await node.TipAsync(cancellation));
        var floor = node.IsLocal ? 1 : Math.Max(1, Math.Min(since ?? reader.Tip.Height - BlindDepth, reader.Tip.Height) - ReorgDepth);
        for (long top = reader.Tip.Height, step = 2; top >= floor; top -= step, step = Math.Min(step * 4, BlockReader.Stride))
        {
            if (reader.Tip.Height - top > 100)
            {
                node.Connection.Progress?.Invoke($"Looking for the payment in block {top:N0}: at most {top - floor + 1:N0} to go");
            }

            if (await reader.IdsAsync(Math.Max(floor, top - step + 1), top, cancellation) is not { } ids)
            {
                return null;
            }

            await foreach (var block in reader.BlocksAsync(Enumerable.Reverse(ids), cancellation))
            {
                if (block.Transactions.FirstOrDefault(outline => outline.Spent.Any(spent.Contains)) is { } spender)
                {
                    return new ObservedTransaction(spender.ToTransaction(), block.Id.Height, block.Time)
                    {
                        Block = block.Id.Hash.ToString(),
                    };
                }
            }
        }

        return null;
    }

    private async Task<ObservedTransaction?> WithFeeAsync(ObservedTransaction? seen, CancellationToken cancellation)
    {
        if (seen is null || seen.Transaction.IsCoinBase || seen.Transaction.Inputs.Count > MaxParents)
        {
            return seen;
        }

        if (
            seen.Height is null
            && await node.TryCallAsync("getmempoolentry", [seen.Transaction.GetHash().ToString()], CoreNode.NotFound, cancellation)
                is { } entry
        )
        {
            return seen with { Fee = entry["fees"]["base"].AsSatoshis() };
        }

        var ids = seen.Transaction.Inputs.Select(input => input.PrevOut.Hash).ToHashSet();
        var answers = await node.BatchAsync("getrawtransaction", [.. ids.Select(id => new JsonArray(id.ToString()))], cancellation);
        var parents = ids.Zip(answers, (id, answer) =>
                answer.Error is null ? TransactionOutline.FromNode(answer.Value.AsBytes(), id) : null
            )
            .OfType<TransactionOutline>()
            .Concat(ScanFile.AllFindings(node.Connection.DataFolder).Select(found => found.Outline))
            .Where(outline => ids.Contains(outline.Id))
            .DistinctBy(outline => outline.Id)
            .Take(ids.Count);
        return seen with { Fee = FeeOf(seen.Transaction, parents.ToDictionary(outline => outline.Id, outline => outline.ToTransaction())) };
    }
}
