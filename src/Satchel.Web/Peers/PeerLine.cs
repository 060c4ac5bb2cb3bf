using Satchel.Wire;

namespace Satchel.Web;

/// <summary>A message in the Peer page's list.</summary>
public sealed class PeerLine
{
    internal PeerLine(long number, PeerMessage message) => (Number, Message) = (number, message);

    /// <summary>Its place in the session, from 1.</summary>
    internal long Number { get; }

    internal PeerMessage Message { get; }

    internal string Direction => Message.IsSent ? "sent" : "received";

    internal string Time => $"{Message.Time.UtcDateTime:HH:mm:ss.fff}";
}
