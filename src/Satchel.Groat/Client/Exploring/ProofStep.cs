namespace Satchel.Groat;

/// <summary>One level of a Merkle proof: a node on the path, the proof's hash beside it, and what the two hash to.</summary>
/// <param name="Level">0 for the leaves.</param>
/// <param name="Index">The node's place in its level.</param>
/// <param name="Node">The hash reached so far.</param>
/// <param name="Sibling">The proof's hash.</param>
/// <param name="Covered">How many payments lie under the sibling; 0 if it only repeats the last node of an odd level.</param>
internal sealed record ProofStep(int Level, long Index, Hash Node, Hash Sibling, long Covered)
{
    public bool IsSiblingLeft => Index % 2 == 1;

    public bool IsRepeat => Covered == 0;

    public Hash Parent => MerkleTree.Climb(Node, Sibling, Index);

    /// <summary>From the leaf upwards.</summary>
    public static List<ProofStep> Of(InclusionProof proof)
    {
        List<ProofStep> steps = [];
        foreach (var (level, sibling) in proof.Siblings.Index())
        {
            var index = (long)proof.Index >> level;
            var covered = Math.Clamp(proof.Header.Count - ((index ^ 1) << level), 0, 1L << level);
            steps.Add(new ProofStep(level, index, level == 0 ? proof.Id : steps[^1].Parent, sibling, covered));
        }

        return steps;
    }
}
