namespace Satchel.Groat.Node;

/// <summary>The bounds of a relay. Times are in milliseconds. docs/groat-peers.md lists them.</summary>
internal static class PeerLimits
{
    public const int Inbound = 64;

    /// <summary>A node dials addresses that it has learnt until it has this many outbound connections.</summary>
    public const int Outbound = 8;

    public const int Addresses = 1_000;
    public const int QueuedHeaders = 10_000;
    public const int Orphans = 64;
    public const int OrphanBytes = 8 * Block.MaxSize;

    /// <summary>Announced payments that are not fetched yet. One peer's share holds a whole pool.</summary>
    public const int WantedPerPeer = 1 << 18;
    public const int Wanted = 1 << 20;
    public const int PaymentRequests = 2;

    public const long Handshake = 10_000;
    public const long Stall = 30_000;

    /// <summary>How long a peer may take over what was asked of it before another is asked as well.</summary>
    public const long Patience = 5_000;

    public const long PingEvery = 15_000;
    public const long PoolEvery = 300_000;
    public const long FirstBackOff = 250;
    public const long LongestBackOff = 30_000;
    public const long AfterBreach = 60_000;
    public const int FailuresToForget = 10;
}
