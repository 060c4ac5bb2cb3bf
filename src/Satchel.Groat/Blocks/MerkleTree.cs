namespace Satchel.Groat;

/// <summary>A SHA-256 tree in which a leaf is the hash of its datum, and a level with an odd count repeats its last node.</summary>
internal static class MerkleTree
{
    /// <summary>One leaf is its own root, and no leaves give 32 zero bytes.</summary>
    public static Hash Root(IReadOnlyList<Hash> leaves) => leaves.Count == 0 ? default : Levels(leaves).Last()[0];

    /// <summary>The leaves first and the root last.</summary>
    public static IEnumerable<IReadOnlyList<Hash>> Levels(IReadOnlyList<Hash> leaves)
    {
        var level = leaves;
        yield return level;
        while (level.Count > 1)
        {
            var above = new Hash[(level.Count + 1) / 2];
            for (var index = 0; index < above.Length; index++)
            {
                above[index] = Join(level[2 * index], Sibling(level, 2 * index));
            }

            yield return level = above;
        }
    }

    /// <summary>The sibling at each level, from the leaf upwards. A repeated node is its own sibling.</summary>
    public static Hash[] Proof(IReadOnlyList<Hash> leaves, int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)leaves.Count);
        return [.. Levels(leaves).SkipLast(1).Select((level, depth) => Sibling(level, index >> depth))];
    }

    /// <summary>
    /// The count fixes the tree's shape. Without it an inner node could pass for a leaf, and the repeat of a last leaf for
    /// a further one (CVE-2012-2459).
    /// </summary>
    public static bool Verify(Hash root, Hash leaf, IReadOnlyList<Hash> proof, long index, long count)
    {
        if (index < 0 || index >= count)
        {
            return false;
        }

        var node = leaf;
        foreach (var sibling in proof)
        {
            if (count == 1 || ((index ^ 1) == count && sibling != node))
            {
                return false;
            }

            node = Climb(node, sibling, index);
            (index, count) = (index / 2, count - (count / 2));
        }

        return count == 1 && node == root;
    }

    /// <summary>The parent of the node at <paramref name="index"/> of its level.</summary>
    public static Hash Climb(Hash node, Hash sibling, long index) => index % 2 == 0 ? Join(node, sibling) : Join(sibling, node);

    private static Hash Sibling(IReadOnlyList<Hash> level, int index) => level[Math.Min(index ^ 1, level.Count - 1)];

    private static Hash Join(Hash left, Hash right)
    {
        Span<byte> pair = stackalloc byte[2 * Hash.Size];
        left.Write(pair);
        right.Write(pair[Hash.Size..]);
        return Hash.Of(pair);
    }
}
