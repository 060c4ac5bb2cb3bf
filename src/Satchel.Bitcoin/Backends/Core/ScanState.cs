using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Where a transaction lies in the chain.</summary>
internal sealed record Placement(BlockId Block, DateTimeOffset Time, int Position);

/// <summary>A transaction that a scan found; <paramref name="Place"/> is null in the mempool.</summary>
internal sealed record Finding(TransactionOutline Outline, Placement? Place)
{
    public ObservedTransaction ToObserved() =>
        new(Outline.ToTransaction(), Place?.Block.Height, Place?.Time) { Block = Place?.Block.Hash.ToString() };
}

/// <summary>A pass over the chain: the blocks from the start through <see cref="Height"/> were searched for so many addresses.</summary>
internal sealed class Sweep(long height, int[] addresses)
{
    public long Height { get; set; } = height;

    /// <summary>For each branch, counted from index 0.</summary>
    public int[] Addresses => addresses;
}

/// <summary>How far a keychain's scan has come. It is true after every step, so it can be saved at any moment.</summary>
internal sealed class ScanState
{
    /// <summary>The birthday that <see cref="Start"/> was found for, in Unix seconds; 0 for none.</summary>
    public required long Birthday { get; init; }

    /// <summary>The first block to search.</summary>
    public required long Start { get; set; }

    /// <summary>The tip of the chain that all heights here refer to.</summary>
    public required BlockId Anchor { get; set; }

    public required Sweep Main { get; set; }

    /// <summary>A pass for more addresses, which takes the place of <see cref="Main"/> once it has caught up with it.</summary>
    public Sweep? Wider { get; set; }

    /// <summary>The coins as they were before <see cref="Start"/>; null for a scan from the birthday, before which there were none.</summary>
    public UtxoSnapshot? Snapshot { get; set; }

    public Dictionary<uint256, Finding> Findings { get; } = [];

    /// <summary>Transactions of the mempool that touch none of the addresses of <see cref="Main"/>.</summary>
    public HashSet<uint256> Strangers { get; } = [];

    /// <summary>Forgets all that lay above a block.</summary>
    public void RewindTo(BlockId fork)
    {
        (Anchor, Start) = (fork, Math.Min(Start, fork.Height + 1));
        Main.Height = Math.Min(Main.Height, fork.Height);
        Wider?.Height = Math.Min(Wider.Height, fork.Height);
        Forget(found => found.Place?.Block.Height > fork.Height);
        Strangers.Clear();
    }

    /// <summary>Returns whether there were any.</summary>
    public bool Forget(Func<Finding, bool> isGone)
    {
        var gone = Findings.Values.Where(isGone).ToList();
        gone.ForEach(found => Findings.Remove(found.Outline.Id));
        return gone.Count > 0;
    }
}
