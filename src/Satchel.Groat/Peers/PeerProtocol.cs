using Satchel.Wire;

namespace Satchel.Groat;

/// <summary>The commands that Groat's nodes exchange, and the size of each. docs/groat-peers.md states them to the byte.</summary>
internal static class PeerProtocol
{
    public const int DefaultPort = 6881;

    public const string GetGenesis = "getgenesis";
    public const string Genesis = "genesis";
    public const string Version = "version";
    public const string Ping = "ping";
    public const string Pong = "pong";
    public const string Addresses = "addr";
    public const string Tip = "tip";
    public const string GetHeaders = "getheaders";
    public const string Headers = "headers";
    public const string GetBlocks = "getblocks";
    public const string Block = "block";
    public const string Inventory = "inv";
    public const string GetPayments = "getpayments";
    public const string Payments = "payments";

    /// <summary>The most bytes of blocks that a node may have asked one peer for at a time.</summary>
    public const int WindowBytes = 4 * Groat.Block.MaxSize;

    private const int MaxGenesis = 117 + (Groat.Genesis.MaxGrants * (AccountId.Size + sizeof(ulong)));

    // A later version may add commands. Small ones are ignored.
    private const int MaxUnknown = 1_024;

    /// <summary>"GRT" with the high bits set, so that no text starts a frame, and then 1.</summary>
    public static byte[] Magic => [0xc7, 0xd2, 0xd4, 0x01];

    /// <summary>A node answers this without a handshake, so that a new node can learn its network.</summary>
    public static Frame GenesisRequest { get; } = new(GetGenesis, []);

    public static int MaxPayload(string command) =>
        command switch
        {
            GetGenesis => 0,
            Genesis => MaxGenesis,
            Version => VersionMessage.MaxSize,
            Ping or Pong => Messages.Ping.MaxSize,
            Addresses => Messages.Addresses.MaxSize,
            Tip => Messages.Tip.MaxSize,
            GetHeaders => Messages.GetHeaders.MaxSize,
            Headers => Messages.Headers.MaxSize,
            GetBlocks => Messages.GetBlocks.MaxSize,
            Block => Groat.Block.MaxSize,
            Inventory or GetPayments => Messages.Inventory.MaxSize,
            Payments => Messages.Payments.MaxSize,
            _ => MaxUnknown,
        };

    /// <summary>The error for a peer that broke the protocol. Its message is the reason to log.</summary>
    public static SatchelException Breach(string what) => SatchelException.BadInput("peer-breach", what);

    public static SatchelException Breach(Violation violation) => Breach($"It broke the rule {violation.Code}. {violation.Message}");
}
