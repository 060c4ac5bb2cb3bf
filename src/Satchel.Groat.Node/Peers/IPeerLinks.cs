using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>What a <see cref="Relay"/> asks of a network. No call waits, and none calls the relay back before it returns.</summary>
internal interface IPeerLinks
{
    void Send(int peer, Frame frame);

    /// <summary>Closes a connection. The relay has forgotten the peer already, and ignores what still comes from it.</summary>
    void Drop(int peer, string reason);

    /// <summary>Ends in <see cref="Relay.Connected"/> with the same address, or in <see cref="Relay.DialFailed"/>.</summary>
    void Dial(string address);
}

/// <summary>A peer that has shaken hands. Its address is where it listens, if it does; its height is what it claims.</summary>
internal sealed record PeerInfo(string Address, bool Outbound, long Height, string Agent);
