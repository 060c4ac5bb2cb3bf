using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Satchel.Keys;

/// <summary>The public half of a node of a key tree. On secp256k1 it gives the public keys of all unhardened descendants.</summary>
internal sealed record HdPublicKey(byte[] Key, byte[] ChainCode)
{
    public HdPublicKey Child(uint step)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(step, DerivationPath.Hardened);
        Span<byte> data = stackalloc byte[37];
        Key.CopyTo(data);
        BinaryPrimitives.WriteUInt32BigEndian(data[33..], step);
        var mixed = HMACSHA512.HashData(ChainCode, data);
        return new HdPublicKey(Secp256k1.AddToPublicKey(Key, mixed.AsSpan(0, 32)) ?? throw HdKey.NoSuchChild(), mixed[32..]);
    }
}
