using Satchel.Keys;

namespace Satchel.Solana;

internal sealed partial class SolanaChain : IVanityChain
{
    AddressShape IVanityChain.ShapeOf(Network network, Scheme scheme) => Base58Shape.Of([], 32);
}
