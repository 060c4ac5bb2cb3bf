using System.Net;
using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>One connection, and what a relay knows of its other end.</summary>
internal sealed class Peer(int id, string address, bool outbound, long since, IPeerLinks links)
{
    public int Id => id;

    public string Address => address;

    public bool Outbound => outbound;

    public long Since { get; } = since;

    /// <summary>Null until the handshake.</summary>
    public VersionMessage? Version { get; set; }

    /// <summary>Where it can be dialled, as far as is known.</summary>
    public string? Listen =>
        outbound ? address
        : Version is { Port: > 0 } version && IPEndPoint.TryParse(address, out var from)
            ? new IPEndPoint(from.Address.IsIPv4MappedToIPv6 ? from.Address.MapToIPv4() : from.Address, version.Port).ToString()
        : null;

    /// <summary>What it claims; null until it has announced a tip.</summary>
    public long? Height { get; set; }

    public bool HasGenesis { get; set; }

    /// <summary>The token of the ping that it has yet to answer.</summary>
    public ulong? Ping { get; set; }

    public long PingedAt { get; set; } = since;

    /// <summary>A pong may queue behind blocks on a slow line, so any message shows that the peer is there.</summary>
    public long HeardAt { get; set; } = since;

    public long PoolSentAt { get; set; } = since;

    public void Send(Frame frame) => links.Send(id, frame);
}
