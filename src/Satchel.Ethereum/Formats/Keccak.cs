using Nethereum.Util;

namespace Satchel.Ethereum;

/// <summary>Keccak-256, which Ethereum uses everywhere. It differs from the standardised SHA3-256 in its padding.</summary>
internal static class Keccak
{
    public static byte[] Hash(ReadOnlySpan<byte> bytes) => Sha3Keccack.Current.CalculateHash(bytes.ToArray());
}
