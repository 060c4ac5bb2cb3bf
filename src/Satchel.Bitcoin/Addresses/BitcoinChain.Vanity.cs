using Satchel.Keys;

namespace Satchel.Bitcoin;

internal sealed partial class BitcoinChain : IVanityChain
{
    AddressShape IVanityChain.ShapeOf(Network network, Scheme scheme)
    {
        const int HashAndChecksum = 24;
        var rules = NetworkRules.Of(network);
        return scheme.Name switch
        {
            "segwit" => new DigitShape($"{rules.Prefix}1q", DigitShape.Bech32),
            "taproot" => new TaprootShape($"{rules.Prefix}1p"),
            "nested" => Base58Shape.Of([rules.ScriptHashVersion], HashAndChecksum),
            "legacy" => Base58Shape.Of([rules.KeyHashVersion], HashAndChecksum),
            _ => throw new ArgumentException($"Bitcoin has no scheme '{scheme.Name}'.", nameof(scheme)),
        };
    }

    /// <summary>The character before the checksum holds the key's last bit and four zeros of padding (BIP173).</summary>
    private sealed record TaprootShape(string Start) : DigitShape(Start, Bech32)
    {
        public override string Rule => "the seventh character from their end is q or s";

        public override double ChanceOfSuffix(string text) =>
            base.ChanceOfSuffix(text)
            * (
                text.Length < 7 ? 1
                : text[^7] is 'q' or 's' ? 16
                : 0
            );
    }
}
