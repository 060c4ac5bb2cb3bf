using System.Buffers.Binary;

namespace Satchel.Groat.Node;

/// <summary>Proof of work on the caller's thread.</summary>
internal static class Miner
{
    /// <summary>An easy target is met within this many tries, sooner than the vector code could be compiled.</summary>
    private const int PlainTries = 8192;

    /// <summary>The header with the first nonce, counting from its own, that brings its hash down to its target.</summary>
    public static BlockHeader Solve(BlockHeader header, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (bytes, nonce) = (header.ToBytes(), header.Nonce);
        for (var tries = 0; tries < PlainTries; tries++, nonce++)
        {
            BinaryPrimitives.WriteUInt64BigEndian(bytes.AsSpan(BlockHeader.NonceOffset), nonce);
            if (Hash.Twice(bytes).IsAtMost(header.Target))
            {
                return header with { Nonce = nonce };
            }
        }

        for (var hasher = HeaderHasher.Create(header, HeaderHasher.BestBits); ; nonce += HeaderHasher.Batch)
        {
            cancellation.ThrowIfCancellationRequested();
            if (hasher.Search(nonce) is { } solved)
            {
                return solved;
            }
        }
    }
}
