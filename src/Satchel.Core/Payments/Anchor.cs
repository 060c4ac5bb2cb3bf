namespace Satchel.Core;

/// <summary>The block that settled a transaction: the one that holds it, or the one that holds its rival.</summary>
/// <param name="Height">The block's height or slot.</param>
/// <param name="Hash">
/// What tells it from another block at that height: its hash or, on Solana, the transaction's signature. Null in an entry of a
/// version 1 journal.
/// </param>
internal sealed record Anchor(long Height, string? Hash);

/// <summary>What a node says of an <see cref="Anchor"/>.</summary>
internal enum BlockVerdict
{
    /// <summary>The node lacks the block or lags, which is evidence of nothing.</summary>
    NoEvidence,

    /// <summary>It is on the node's best chain.</summary>
    Holds,

    /// <summary>It is on the best chain, and the chain's finality covers it.</summary>
    Final,

    /// <summary>The best chain provably does not have it.</summary>
    Undone,
}

internal sealed record BlockCheck(BlockVerdict Verdict, long? Confirmations = null)
{
    public static BlockCheck NoEvidence { get; } = new(BlockVerdict.NoEvidence);

    public static BlockCheck Undone { get; } = new(BlockVerdict.Undone);
}

/// <summary>The height of a node's newest block, and of the newest that is final; the second is negative while none is.</summary>
internal readonly record struct ChainTip(long Height, long FinalHeight)
{
    /// <summary>The confirmations at which a block of a proof-of-work chain counts as final.</summary>
    public const int FinalDepth = 6;

    public static ChainTip ByDepth(long height, int depth = FinalDepth) => new(height, height - depth + 1);

    /// <summary>Judges an anchor. Read the tip first: a block that was final by then cannot have changed before the hash was read.</summary>
    /// <param name="anchor">The block.</param>
    /// <param name="hash">The hash of the best chain's block at that height; null if the node has none.</param>
    /// <param name="isOnlyNode">Whether the node is the whole network, so that it cannot lag, and a shorter chain was cut back.</param>
    public BlockCheck Check(Anchor anchor, string? hash, bool isOnlyNode)
    {
        if (hash is null)
        {
            return isOnlyNode && Height < anchor.Height ? BlockCheck.Undone : BlockCheck.NoEvidence;
        }

        if (hash != anchor.Hash)
        {
            return BlockCheck.Undone;
        }

        var verdict = anchor.Height <= FinalHeight ? BlockVerdict.Final : BlockVerdict.Holds;
        return new BlockCheck(verdict, Math.Max(1, Height - anchor.Height + 1));
    }
}
