using System.Buffers.Binary;

namespace Satchel.Groat.Node;

/// <summary>Proof of work on one thread, with the framework's SHA-256.</summary>
internal static class Miner
{
    /// <summary>The header with the first nonce, counting from its own, that brings its hash down to its target.</summary>
    public static BlockHeader Solve(BlockHeader header, CancellationToken cancellation)
    {
        var bytes = header.ToBytes();
        for (var nonce = header.Nonce; ; nonce++)
        {
            cancellation.ThrowIfCancellationRequested();
            BinaryPrimitives.WriteUInt64BigEndian(bytes.AsSpan(BlockHeader.NonceOffset), nonce);
            if (Hash.Twice(bytes).IsAtMost(header.Target))
            {
                return header with { Nonce = nonce };
            }
        }
    }
}
