using System.Buffers.Binary;
using System.Security.Cryptography;
using CsCheck;

namespace Satchel.Groat.Node.Tests;

public sealed class HasherTests
{
    private static readonly Gen<BlockHeader> Headers = Gen.Byte.Array[BlockHeader.Size].Select(bytes => BlockHeader.Read(bytes));

    public static TheoryData<int> Widths => [512, 256, 128, 32];

    [Theory]
    [MemberData(nameof(Widths))]
    public void EveryLaneAgreesWithTheFramework(int bits) => Headers.ForAll(header => AssertLeads(header, bits), count: 100);

    [Theory]
    [MemberData(nameof(Widths))]
    public void TheNonceCarriesInEveryLane(int bits) =>
        Headers.ForAll(
            header =>
            {
                for (var before = 1ul; before <= 17; before++)
                {
                    AssertLeads(header with { Nonce = (header.Nonce << 32) - before }, bits);
                    AssertLeads(header with { Nonce = 0 - before }, bits);
                }
            },
            count: 3
        );

    [Theory]
    [MemberData(nameof(Widths))]
    public void ASearchGivesTheFirstGoodNonceOrNone(int bits)
    {
        var found = 0;
        Headers
            .Select(header => header with { Target = OneIn(11), Nonce = uint.MaxValue - 100 })
            .ForAll(
                header =>
                {
                    var expected = FirstGood(header, HeaderHasher.Batch);
                    Assert.Equal(expected, HeaderHasher.Create(header, bits).Search(header.Nonce));
                    found += expected is null ? 0 : 1;
                },
                count: 10
            );
        Assert.InRange(found, 1, 9);
    }

    [Fact]
    public void ACandidateThatTheFrameworkDoesNotConfirmIsPassedOver() =>
        Headers
            .Select(header => header with { Target = OneIn(8) })
            .ForAll(header => Assert.Equal(FirstGood(header, HeaderHasher.Batch), new BrokenHasher(header).Search(header.Nonce)), count: 5);

    [Fact]
    public void SolveGivesTheFirstGoodNonceHoweverFarItIs()
    {
        var distances = new List<ulong>();
        Headers
            .Select(header => header with { Target = OneIn(14) })
            .ForAll(
                header =>
                {
                    var solved = Miner.Solve(header, Ct);
                    Assert.Equal(FirstGood(header, int.MaxValue), solved);
                    distances.Add(solved.Nonce - header.Nonce);
                },
                count: 8
            );
        Assert.True(distances.Min() < 8_000 && distances.Max() > 16_000, "The cases must reach both the plain and the vector search.");
    }

    [Fact]
    public async Task SolveCanBeCancelled()
    {
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        var header = Headers.Take(1)[0] with { Target = OneIn(200) };
        await Assert.ThrowsAsync<OperationCanceledException>(() => Task.Run(() => Miner.Solve(header, cancellation.Token), Ct));
    }

    private static Hash OneIn(int bits) => Hash.FromNumber((System.Numerics.BigInteger.One << (256 - bits)) - 1);

    private static byte[] Digest(BlockHeader header, int step) =>
        SHA256.HashData(SHA256.HashData((header with { Nonce = header.Nonce + (ulong)step }).ToBytes()));

    private static BlockHeader? FirstGood(BlockHeader header, int tries) =>
        Enumerable
            .Range(0, tries)
            .Where(step => Digest(header, step).AsSpan().SequenceCompareTo(header.Target.ToBytes()) <= 0)
            .Select(step => header with { Nonce = header.Nonce + (ulong)step })
            .FirstOrDefault();

    private static void AssertLeads(BlockHeader header, int bits)
    {
        var leads = new uint[48];
        HeaderHasher.Create(header, bits).Lead(header.Nonce, leads);
        Assert.Equal(Enumerable.Range(0, leads.Length).Select(step => BinaryPrimitives.ReadUInt32BigEndian(Digest(header, step))), leads);
    }

    /// <summary>Claims that every nonce is good.</summary>
    private sealed class BrokenHasher(BlockHeader header) : HeaderHasher(header)
    {
        public override void Lead(ulong first, Span<uint> leads) => leads.Clear();
    }
}
