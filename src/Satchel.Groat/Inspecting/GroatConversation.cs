using System.Security.Cryptography;
using Satchel.Wire;

namespace Satchel.Groat;

/// <summary>A peer that holds no blocks. It asks for the node's genesis first, since <c>version</c> must name it.</summary>
internal sealed class GroatConversation(Network network) : IConversation
{
    private Hash? _genesis;

    public bool IsReady { get; private set; }

    public Frame Opening() => PeerProtocol.GenesisRequest;

    public IReadOnlyList<Frame> Answer(Frame received)
    {
        switch (received.Command)
        {
            case PeerProtocol.Genesis when _genesis is null:
                var hash = Genesis.Parse(received.Payload).Hash;
                _genesis =
                    network.Identity is null || network.Identity == hash.ToString()
                        ? hash
                        : throw SatchelException.Failed(
                            "wrong-network",
                            $"The node's genesis is {hash}, and that of {network} is {network.Identity}. Give another -n."
                        );
                return [new VersionMessage(VersionMessage.CurrentVersion, hash, Nonce(), 0, "Satchel inspector").ToFrame()];
            case PeerProtocol.Version:
                IsReady = _genesis is not null;
                return [];
            default:
                return received.Command == PeerProtocol.Ping ? [new(PeerProtocol.Pong, received.Payload)] : [];
        }
    }

    public Func<Frame> Prepare(PeerRequest request) =>
        request.Kind switch
        {
            RequestKind.Ping => () => Messages.Ping.ToFrame(Nonce()),

            // A node drops a peer whose locator has no hash of its best chain, so block 0 always ends the list.
            RequestKind.Headers => () =>
                Messages.GetHeaders.ToFrame(request.Hash is { } from ? [Hash.Read(from), _genesis!.Value] : [_genesis!.Value]),
            RequestKind.Block => () => Messages.GetBlocks.ToFrame(Hash.Read(request.Hash)),
            RequestKind.Transaction => () => Messages.GetPayments.ToFrame(Hash.Read(request.Hash)),
            _ => throw SatchelException.BadInput(
                "bad-request",
                "Groat has no getaddr: a node sends its addresses unasked, every 15 seconds."
            ),
        };

    private static ulong Nonce() => BigEndian.UInt64(RandomNumberGenerator.GetBytes(sizeof(ulong)));
}
