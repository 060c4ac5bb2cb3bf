namespace Satchel.Groat;

internal sealed partial class GroatChain : IVanityChain
{
    AddressShape IVanityChain.ShapeOf(Network network, Scheme scheme) => new DigitShape("groat1", DigitShape.Bech32);
}
