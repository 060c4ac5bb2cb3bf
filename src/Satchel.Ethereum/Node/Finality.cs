namespace Satchel.Ethereum;

/// <summary>Finds out which blocks are final, and which were undone.</summary>
/// <param name="node">The node.</param>
/// <param name="product">What <see cref="DevelopmentNode.ProductAsync"/> found.</param>
/// <param name="isOnlyNode">Whether it is a development node, which cannot lag.</param>
/// <param name="isKnownToFinalize">Whether it is of a built-in public chain, all of which have the tag <c>finalized</c>.</param>
internal sealed class Finality(EthereumNode node, string? product, bool isOnlyNode, bool isKnownToFinalize)
{
    /// <summary>Stands in for finality on a node that does not know the tag <c>finalized</c>.</summary>
    private const int DepthWithoutTag = 1000;

    /// <summary>Hardhat and Ganache call their newest block finalized, and still revert it. They get anvil's two epochs.</summary>
    private const int DevelopmentDepth = 65;

    public async Task<ChainTip> TipAsync(CancellationToken cancellation)
    {
        if (product is "hardhat" or "ganache")
        {
            return ChainTip.ByDepth(await node.HeightAsync(cancellation), DevelopmentDepth);
        }

        var (finalized, knowsTag) = await FinalizedAsync(cancellation);
        var height = await node.HeightAsync(cancellation);
        return knowsTag ? new ChainTip(height, Math.Min(height, finalized)) : ChainTip.ByDepth(height, DepthWithoutTag);
    }

    public async Task<IReadOnlyList<BlockCheck>> CheckAsync(IReadOnlyList<Anchor> anchors, CancellationToken cancellation)
    {
        var tip = await TipAsync(cancellation);
        node.KnowOf(anchors.Select(anchor => anchor.Height).DefaultIfEmpty().Max());
        return await node.Rpc.GatherAsync(
            anchors,
            async anchor =>
                tip.Check(
                    anchor,
                    anchor.Height > tip.Height ? null : (await node.HeaderAsync(anchor.Height, cancellation))?.Hash,
                    isOnlyNode
                ),
            cancellation
        );
    }

    /// <summary>A passing error makes nothing final. Taken for a missing tag, it would on a rollup: 1,000 blocks can be four minutes.</summary>
    private async Task<(long Height, bool KnowsTag)> FinalizedAsync(CancellationToken cancellation)
    {
        const int InvalidParameters = -32602;
        try
        {
            var block = (await node.Rpc.CallAsync("eth_getBlockByNumber", ["finalized", false], cancellation)).OrNull;
            return (block?["number"].SmallNumber ?? -1, block is not null || isKnownToFinalize);
        }
        catch (RpcException error)
        {
            return (-1, isKnownToFinalize || !(error.Number == InvalidParameters || error.Says("finalized")));
        }
    }
}
