namespace Satchel.Bitcoin;

/// <summary>What <c>network check</c> asks of a Core node.</summary>
internal sealed class CoreProbes(CoreNode node)
{
    public IEnumerable<Probe> All() =>
        [
            new("blocks", "Balances and payments will fail. Let it catch up, and allow getblock and getblockhash.", BlocksAsync),
            new("mempool", "Balances and payments will fail. Allow getrawmempool and getmempoolinfo.", MempoolAsync),
            new(
                "utxo-scan",
                "A restored wallet, another's address, or a wallet long unused cannot be read. Allow scantxoutset, or use Esplora.",
                ScanAsync
            ),
            new(
                "old-blocks",
                "Balances and payments work, but older history is missing and older legacy coins cannot be spent. For those, use an "
                    + "unpruned node or Esplora.",
                OldBlocksAsync
            ),
            new(
                "block-filters",
                "Everything works, but a scan reads whole blocks. Start the node with -blockfilterindex=1 to speed it up.",
                FiltersAsync
            ),
        ];

    private async Task<string> BlocksAsync(CancellationToken cancellation)
    {
        var tip = await node.TipAsync(cancellation);
        var reader = new BlockReader(node, tip);
        await reader.IdsAsync(tip.Height, tip.Height, cancellation);
        await reader.BlocksAsync([tip], cancellation).ToListAsync(cancellation);
        return $"It serves block {tip.Height:N0}, which matches its hash.";
    }

    private async Task<string> MempoolAsync(CancellationToken cancellation)
    {
        _ = (await node.CallAsync("getmempoolinfo", [], cancellation))["mempoolminfee"].AsFeeRate();
        return $"It lists {(await node.CallAsync("getrawmempool", [], cancellation)).Items.Count:N0} unconfirmed transactions.";
    }

    private async Task<string> ScanAsync(CancellationToken cancellation)
    {
        await node.CallAsync("scantxoutset", ["status"], cancellation);
        return "It can search its unspent outputs.";
    }

    private async Task<string> OldBlocksAsync(CancellationToken cancellation) =>
        (await node.ChainAsync(cancellation)).FirstKept is > 1 and var first
            ? throw Probe.Lacks($"It has pruned the blocks before {first:N0}.")
            : "It has every block.";

    private async Task<string> FiltersAsync(CancellationToken cancellation) =>
        await node.HasFiltersAsync(await node.TipAsync(cancellation), cancellation)
            ? "It has block filters."
            : throw Probe.Lacks("It has no block filters.");
}
