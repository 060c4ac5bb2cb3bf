namespace Satchel.Groat;

public sealed partial class GroatChain : IVanityChain
{
    AddressShape IVanityChain.ShapeOf(Network network, Scheme scheme) => new DigitShape("groat1", DigitShape.Bech32);
}
