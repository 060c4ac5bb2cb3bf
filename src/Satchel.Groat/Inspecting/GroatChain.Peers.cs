using Satchel.Wire;

namespace Satchel.Groat;

internal sealed partial class GroatChain : IPeerChain
{
    Dialect IPeerChain.DialectOf(Network network) =>
        new(network, PeerProtocol.Magic, PeerProtocol.DefaultPort, PeerProtocol.MaxPayload, MessageExplanation.Of, () =>
            new GroatConversation(network)
        );
}
