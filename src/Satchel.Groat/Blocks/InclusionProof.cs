namespace Satchel.Groat;

/// <summary>Shows that a block holds a payment to someone who has only its header.</summary>
internal sealed record InclusionProof(BlockHeader Header, Hash Id, int Index, IReadOnlyList<Hash> Siblings)
{
    /// <summary>Whether the siblings lead from the payment to the header's root, and the header has its proof of work.</summary>
    public bool IsValid =>
        MerkleTree.Verify(Header.MerkleRoot, Id, Siblings, Index, Header.Count) && Header.ComputeHash().IsAtMost(Header.Target);
}
