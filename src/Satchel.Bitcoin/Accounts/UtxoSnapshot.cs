using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>An output that a node listed as unspent. <paramref name="Funding"/> is null if its block is pruned.</summary>
internal sealed record ListedOutput(OutPoint Point, TxOut Output, long Height, bool IsCoinbase, Transaction? Funding);

/// <summary>A keychain's coins at one block, found without its history.</summary>
/// <param name="Height">The block.</param>
/// <param name="Addresses">How many of each branch were searched. An emptied address looks unused, so no gap among them ends a branch.</param>
/// <param name="Unspent">All that those addresses held.</param>
/// <param name="Spent">What earlier snapshots listed and this one does not. It explains the transactions seen in between.</param>
internal sealed record UtxoSnapshot(long Height, int[] Addresses, IReadOnlyList<ListedOutput> Unspent, IReadOnlyList<ListedOutput> Spent)
{
    /// <summary>The first block whose transactions may be missing; 0 if no scan had come before.</summary>
    public long MissingFrom { get; init; }
}
