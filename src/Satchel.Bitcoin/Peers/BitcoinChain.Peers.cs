using Satchel.Wire;

namespace Satchel.Bitcoin;

internal sealed partial class BitcoinChain : IPeerChain
{
    private const int MaxPeerPayload = 4_000_000;

    Dialect IPeerChain.DialectOf(Network network)
    {
        var (magic, port) = network.Base switch
        {
            "bitcoin" => ("f9beb4d9", 8333),
            "bitcoin-signet" => ("0a03cf40", 38333),
            "bitcoin-testnet4" => ("1c163f28", 48333),
            "bitcoin-regtest" => ("fabfb5da", 18444),
            "litecoin" => ("fbc0b6db", 9333),
            "litecoin-regtest" => ("fabfb5da", 19444),
            _ => throw new ArgumentException($"{network} is not a network of the Bitcoin family.", nameof(network)),
        };
        return new(
            network,
            Convert.FromHexString(magic),
            port,
            _ => MaxPeerPayload,
            frame => MessageExplanation.Of(frame, network),
            () => new BitcoinConversation(network)
        );
    }
}
