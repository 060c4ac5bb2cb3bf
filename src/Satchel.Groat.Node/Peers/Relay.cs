using System.Net;
using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>
/// A node's side of the peer protocol, with no socket and no thread: events come in as calls, one at a time, and what should
/// happen goes out through <see cref="IPeerLinks"/>.
/// </summary>
internal sealed partial class Relay
{
    private const long LongestTick = 1_000;

    private readonly FullNode _node;
    private readonly IPeerLinks _links;
    private readonly TimeProvider _clock;
    private readonly Random _random;
    private readonly VersionMessage _version;
    private readonly AddressBook _book;
    private readonly BlockRelay _blocks;
    private readonly PaymentRelay _payments;
    private readonly Dictionary<int, Peer> _peers = [];
    private readonly List<Payment> _unannounced = [];
    private DateTimeOffset _tickedAt;

    // Milliseconds in which this node was listening. While it is busy or asleep, or its clock is set, no peer runs out of time.
    private long _now;

    public Relay(
        FullNode node,
        IPeerLinks links,
        TimeProvider clock,
        int listenPort,
        Random random,
        int queuedHeaders = PeerLimits.QueuedHeaders
    )
    {
        (_node, _links, _clock, _random, _tickedAt) = (node, links, clock, random, clock.GetUtcNow());
        _version = new(VersionMessage.CurrentVersion, node.Genesis.Hash, (ulong)random.NextInt64(), (ushort)listenPort, "satchel");
        _book = new AddressBook(_version.Nonce, random);
        _blocks = new BlockRelay(node, queuedHeaders, (peer, error) => Drop(peer, error.Message, breach: true));
        _payments = new PaymentRelay(node);
    }

    public IReadOnlyList<PeerInfo> Peers =>
        [.. Greeted.Select(peer => new PeerInfo(peer.Listen ?? peer.Address, peer.Outbound, peer.Height ?? 0, peer.Version!.Agent))];

    /// <summary>The height of the tip or, during a sync, of the checked headers. A peer's mere claim does not count.</summary>
    public long BestKnownHeight => _blocks.BestKnownHeight;

    /// <summary>The greatest height that a peer claims; null until one has announced a tip.</summary>
    public long? ClaimedHeight => _peers.Values.Max(peer => peer.Height);

    private List<Peer> Greeted => [.. _peers.Values.Where(peer => peer.Version is not null)];

    /// <summary>Dials an address, and again whenever the connection is lost.</summary>
    public void Connect(string address)
    {
        _book.Pin(address);
        Dial();
    }

    /// <summary>Drops the node at an address, and neither dials nor accepts it until <see cref="Connect"/>.</summary>
    public void Disconnect(string address)
    {
        _book.KeepApart(address, _peers.Values);
        _peers.Values.Where(_book.IsApart).ToList().ForEach(peer => Drop(peer, Apart));
    }

    public void Connected(int peer, string address, bool outbound)
    {
        var added = _peers[peer] = new Peer(peer, address, outbound, _now, _links);
        if (outbound)
        {
            added.Send(_version.ToFrame());
        }
        else if (_peers.Values.Count(other => !other.Outbound) > PeerLimits.Inbound)
        {
            Drop(added, $"This node has {PeerLimits.Inbound} inbound connections already.");
        }
    }

    public void Disconnected(int peer)
    {
        if (_peers.TryGetValue(peer, out var gone))
        {
            Forget(gone, breach: false);
        }
    }

    public void DialFailed(string address) => _book.Ended(address, _now);

    public void Received(int peer, Frame frame) => Hear(peer, sender => Handle(sender, frame));

    /// <summary>A block that the host has parsed, and perhaps verified, ahead of time.</summary>
    public void Received(int peer, Block prepared) =>
        Hear(peer, sender => _blocks.Received(sender.Version is null ? throw NoHandshake() : sender, prepared, _now));

    /// <summary>Announces the tip as it is, since the verdicts of several threads can come out of order.</summary>
    public void Announce(Verdict verdict)
    {
        if (verdict.Fate == Fate.Best)
        {
            Broadcast(TipFrame());
        }
    }

    /// <summary>Payments are gathered until the next tick, or until they fill a message.</summary>
    public void Announce(IReadOnlyList<Payment> payments)
    {
        _unannounced.AddRange(payments);
        if (_unannounced.Count >= Messages.Inventory.MaxItems)
        {
            FlushPayments();
        }
    }

    public void Tick()
    {
        var time = _clock.GetUtcNow();
        _now += Math.Clamp(time.ToUnixTimeMilliseconds() - _tickedAt.ToUnixTimeMilliseconds(), 0, LongestTick);
        _tickedAt = time;
        FlushPayments();
        foreach (var peer in _peers.Values.ToList())
        {
            if (Overdue(peer) is { } reason)
            {
                Drop(peer, reason);
            }
            else if (peer.Version is not null)
            {
                Remind(peer);
                Guard(peer, Advance);
            }
        }

        Dial();
    }

    private string? Overdue(Peer peer) =>
        peer.Version is null ? (_now - peer.Since > PeerLimits.Handshake ? "It did not shake hands in time." : null)
        : _blocks[peer].IsStalled(_now) ? "It stalled: headers or blocks that were asked for did not come."
        : _payments.IsStalled(peer, _now) ? "It stalled: payments that were asked for did not come."
        : peer.Ping is not null && _now - Math.Max(peer.PingedAt, peer.HeardAt) > PeerLimits.Stall ? "It did not answer a ping."
        : null;

    // Saying things again mends whatever a peer had to turn away: a block ahead of its clock, or a payment while its pool was full.
    private void Remind(Peer peer)
    {
        if (_now - peer.PingedAt >= PeerLimits.PingEvery && (peer.Ping is null || peer.HeardAt > peer.PingedAt))
        {
            (peer.Ping, peer.PingedAt) = ((ulong)_random.NextInt64(), _now);
            peer.Send(Messages.Ping.ToFrame(peer.Ping.Value));
            SendNews(peer);
        }

        if (_now - peer.PoolSentAt >= PeerLimits.PoolEvery)
        {
            SendPool(peer);
        }
    }

    private void SendNews(Peer peer)
    {
        var addresses = Greeted
            .Where(other => other != peer)
            .Select(other => IPEndPoint.TryParse(other.Listen ?? "", out var address) ? address : null)
            .OfType<IPEndPoint>()
            .ToArray();
        _random.Shuffle(addresses);
        peer.Send(TipFrame());
        peer.Send(Messages.Addresses.ToFrame([.. addresses.Take(Messages.Addresses.MaxItems)]));
    }

    private void SendPool(Peer peer)
    {
        peer.PoolSentAt = _now;
        PaymentRelay.Announcements(_node.Use(state => state.Pool.Payments.ToList())).ToList().ForEach(peer.Send);
    }

    private void FlushPayments()
    {
        PaymentRelay.Announcements(_unannounced).ToList().ForEach(Broadcast);
        _unannounced.Clear();
    }

    private Frame TipFrame() => Messages.Tip.ToFrame(_node.Use(state => state.Reader.Tip.Header));

    private void Broadcast(Frame frame) => Greeted.ForEach(peer => peer.Send(frame));

    private void Dial() => _book.TakeDue(_peers.Values, _now).ForEach(_links.Dial);

    private void Drop(Peer peer, string reason, bool breach = false)
    {
        if (IsConnected(peer))
        {
            Forget(peer, breach);
            _links.Drop(peer.Id, reason);
        }
    }

    private bool IsConnected(Peer peer) => _peers.GetValueOrDefault(peer.Id) == peer;

    private void Forget(Peer peer, bool breach)
    {
        _peers.Remove(peer.Id);
        _blocks.Remove(peer);
        _payments.Remove(peer);
        if (peer.Outbound)
        {
            _book.Ended(peer.Address, _now, breach);
        }
    }
}
