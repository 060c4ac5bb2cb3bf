using Satchel.Keys;

namespace Satchel.Ethereum;

internal sealed partial class EthereumChain : IVanityChain
{
    // The checksum (EIP-55) makes each letter a capital half of the time.
    AddressShape IVanityChain.ShapeOf(Network network, Scheme scheme) => new DigitShape("0x", "0123456789abcdef0123456789ABCDEF");

    // This saves the square root that uncompresses a public key, and the second hash that gives the checksum.
    string IVanityChain.DraftAddress(ReadOnlySpan<byte> privateKey) =>
        Hex.Encode0x(Keccak.Hash(Secp256k1.PublicKey(privateKey, compressed: false).AsSpan(1)).AsSpan(^EthereumAddress.Length));
}
