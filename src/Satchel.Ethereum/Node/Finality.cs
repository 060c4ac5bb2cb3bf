namespace Satchel.Ethereum;

/// <summary>Finds out which blocks are final, and which were undone.</summary>
/// <param name="node">The node.</param>
/// <param name="product">What <see cref="DevelopmentNode.ProductAsync"/> found.</param>
/// <param name="isOnlyNode">Whether it is a development node, which cannot lag.</param>
internal sealed class Finality(EthereumNode node, string? product, bool isOnlyNode)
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

        var finalized = await node.TryAsync("eth_getBlockByNumber", ["finalized", false], cancellation);
        var height = await node.HeightAsync(cancellation);
        return finalized is { } block
            ? new ChainTip(height, Math.Min(height, block["number"].SmallNumber))
            : ChainTip.ByDepth(height, DepthWithoutTag);
    }

    public async Task<IReadOnlyList<BlockCheck>> CheckAsync(IReadOnlyList<Anchor> anchors, CancellationToken cancellation)
    {
        var tip = await TipAsync(cancellation);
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
}
