using CsCheck;

namespace Satchel.Groat.Tests;

public sealed class MerkleTreeTests
{
    [Fact]
    public void TwoDataGiveTheKnownRoot()
    {
        string[] data = [string.Concat(Enumerable.Repeat("0a0b0c0d0e0f0e0d", 4)), string.Concat(Enumerable.Repeat("01", 30)) + "0202"];
        Assert.Equal(
            "6b787718210e0b3b608814e04e61fde06d0df794319a12162f287412df3ec920",
            MerkleTree.Root([.. data.Select(datum => Hash.Of(Convert.FromHexString(datum)))]).ToString()
        );
    }

    [Fact]
    public async Task RootsAgreeWithTheOracleAtEverySize()
    {
        var counts = Enumerable.Range(0, 35).ToList();
        var expected = await Sample.AskAsync(
            counts.Select(count => new { operation = "merkle", data = Enumerable.Range(0, count).Select(datum => $"{datum:x2}") })
        );
        Assert.Equal(expected.Select(root => root.GetString()), counts.Select(count => MerkleTree.Root(Leaves(count)).ToString()));
    }

    [Fact]
    public void AProofHoldsForItsOwnLeafAndPlaceOnly() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[0, 9999], Gen.Int[0, 9999])
            .ForAll(choice =>
            {
                var (count, index) = (choice.Item1, choice.Item2 % choice.Item1);
                var leaves = Leaves(count);
                var (root, proof) = (MerkleTree.Root(leaves), MerkleTree.Proof(leaves, index));
                Assert.Equal(
                    [index],
                    Enumerable.Range(-2, count + 6).Where(place => MerkleTree.Verify(root, leaves[index], proof, place, count))
                );
                Assert.False(MerkleTree.Verify(root, Hash.Of([255]), proof, index, count));
                Assert.False(MerkleTree.Verify(root, leaves[index], [.. proof, root], index, count));
                if (count > 1)
                {
                    Assert.False(MerkleTree.Verify(root, leaves[index], proof[..^1], index, count));
                    proof[choice.Item3 % proof.Length] = Hash.Of([255]);
                    Assert.False(MerkleTree.Verify(root, leaves[index], proof, index, count));
                }
            });

    [Fact]
    public void TheCountStopsAnInnerNodeOrARepeatFromPassingForALeaf()
    {
        var three = Leaves(3);
        Hash[] four = [.. three, three[2]];
        var root = MerkleTree.Root(three);
        Assert.Equal(root, MerkleTree.Root(four));
        Assert.False(MerkleTree.Verify(root, four[3], MerkleTree.Proof(four, 3), 3, 3));

        var inner = MerkleTree.Levels(three).ElementAt(1);
        Assert.False(MerkleTree.Verify(root, inner[0], [inner[1]], 0, 3));
        Assert.False(MerkleTree.Verify(MerkleTree.Root(Leaves(4)), three[2], MerkleTree.Proof(Leaves(4), 2), 2, 3));
    }

    private static Hash[] Leaves(int count) => [.. Enumerable.Range(0, count).Select(datum => Hash.Of([(byte)datum]))];
}
