using Satchel.Wire;

namespace Satchel.Groat.Node;

// What a relay does with each message.
internal sealed partial class Relay
{
    private const string Apart = "This node was told to stay apart from it.";

    private static SatchelException NoHandshake() => PeerProtocol.Breach("It did not start with a 'version' message.");

    private void Hear(int id, Action<Peer> handle)
    {
        if (_peers.TryGetValue(id, out var peer))
        {
            peer.HeardAt = _now;
            Guard(peer, handle);
            Guard(peer, Advance);
        }
    }

    // Bad input is the peer's fault. Any other error, such as a full disk, is this node's, and goes to the host.
    private void Guard(Peer peer, Action<Peer> work)
    {
        try
        {
            if (IsConnected(peer))
            {
                work(peer);
            }
        }
        catch (SatchelException error) when (error.Kind == ErrorKind.BadInput)
        {
            Drop(peer, error.Message, breach: true);
        }
    }

    // Payments wait while their peer's chain is ahead, since the money that they spend may be in it.
    private void Advance(Peer peer)
    {
        if (peer.Version is not null)
        {
            UseState(state =>
            {
                _blocks.Advance(peer, state, _now);
                if (!_blocks[peer].IsBusy)
                {
                    _payments.Advance(peer, state, _now);
                }
            });
        }
    }

    private void UseState(Action<NodeState> work) =>
        _node.Use(state =>
        {
            work(state);
            return true;
        });

    private void Handle(Peer peer, Frame frame)
    {
        var payload = frame.Payload;
        switch (frame.Command)
        {
            case var command when payload.Length > PeerProtocol.MaxPayload(command):
                throw PeerProtocol.Breach($"Its '{SafeText.Clip(command)}' message is too large: {payload.Length:N0} bytes.");
            case PeerProtocol.GetGenesis when !peer.HasGenesis:
                peer.HasGenesis = true;
                peer.Send(new Frame(PeerProtocol.Genesis, _node.Genesis.ToBytes()));
                break;
            case PeerProtocol.Version when peer.Version is null:
                Greet(peer, VersionMessage.Parse(payload));
                break;
            case PeerProtocol.GetGenesis or PeerProtocol.Genesis or PeerProtocol.Version:
                throw PeerProtocol.Breach($"It sent '{frame.Command}' out of turn.");
            case var _ when peer.Version is null:
                throw NoHandshake();
            case PeerProtocol.Ping:
                peer.Send(Messages.Pong.ToFrame(Messages.Ping.Parse(payload)));
                break;
            case PeerProtocol.Pong:
                peer.Ping = Messages.Pong.Parse(payload)[0] == peer.Ping ? null : peer.Ping;
                break;
            case PeerProtocol.Addresses:
                Array.ForEach(Messages.Addresses.Parse(payload), address => _book.Learn(address, peer));
                break;
            case PeerProtocol.Tip:
                var tip = Messages.Tip.Parse(payload)[0];
                peer.Height = Math.Max(0, tip.Height);
                _book.Worked(peer);
                _blocks[peer].Announced(tip);
                break;
            case PeerProtocol.GetHeaders:
                peer.Send(_node.Use(state => ChainServer.Headers(state.Reader, Messages.GetHeaders.Parse(payload))));
                break;
            case PeerProtocol.Headers:
                UseState(state => _blocks[peer].Headers(state, Messages.Headers.Parse(payload), _now));
                break;
            case PeerProtocol.GetBlocks:
                _node.Use(state => ChainServer.Blocks(state.Reader, Messages.GetBlocks.Parse(payload))).ForEach(peer.Send);
                break;
            case PeerProtocol.Block:
                _blocks.Received(peer, Block.Parse(payload), _now);
                break;
            case PeerProtocol.Inventory:
                _payments.Announced(peer, Messages.Inventory.Parse(payload));
                break;
            case PeerProtocol.GetPayments:
                peer.Send(_payments.Answer(Messages.GetPayments.Parse(payload)));
                break;
            case PeerProtocol.Payments:
                _payments.Received(peer, Messages.Payments.Parse(payload), _now);
                break;
        }
    }

    private void Greet(Peer peer, VersionMessage version)
    {
        // Even a peer that is about to be dropped gets an answer, so that it can tell its user why.
        if (!peer.Outbound)
        {
            peer.Send(_version.ToFrame());
        }

        if (version.Genesis != _version.Genesis)
        {
            throw PeerProtocol.Breach($"It is on another network: its genesis is {version.Genesis}, not {_version.Genesis}.");
        }

        var twin = Greeted.Find(other => other.Version!.Nonce == version.Nonce);
        peer.Version = version;
        _book.Met(peer, version.Nonce);
        if (version.Nonce == _version.Nonce || _book.IsApart(peer))
        {
            Drop(peer, version.Nonce == _version.Nonce ? "It is this node itself." : Apart);
            return;
        }

        if (twin is not null && Spare(twin, peer) is { } spare)
        {
            Drop(spare, "There is another connection to the same node.");
        }

        if (IsConnected(peer))
        {
            _blocks.Add(peer);
            _payments.Add(peer);
            SendNews(peer);
            SendPool(peer);
        }
    }

    // Both ends must pick the same one: that dialled by the lower nonce stays, and of two that one end dialled, that end picks.
    private Peer? Spare(Peer older, Peer newer) =>
        older.Outbound == newer.Outbound ? (newer.Outbound ? newer : null)
        : newer.Outbound == (_version.Nonce < newer.Version!.Nonce) ? older
        : newer;
}
