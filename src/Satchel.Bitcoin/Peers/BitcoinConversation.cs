using System.Buffers.Binary;
using System.Security.Cryptography;
using Satchel.Wire;

namespace Satchel.Bitcoin;

/// <summary>A peer that offers no services, and asks to hear of new transactions.</summary>
internal sealed class BitcoinConversation(Network network) : IConversation
{
    private const uint ProtocolVersion = 70016;

    // BIP144: without this bit, a node strips the witnesses from what it sends.
    private const uint WithWitness = 1 << 30;

    private bool _hasVersion;
    private bool _hasVerack;

    public bool IsReady => _hasVersion && _hasVerack;

    public Frame Opening()
    {
        var agent = "/Satchel/"u8;
        var time = new byte[8];
        BinaryPrimitives.WriteInt64LittleEndian(time, DateTimeOffset.UtcNow.ToUnixTimeSeconds());

        // The services, both addresses and the height are zero.
        return new(
            "version",
            [
                .. Bytes(ProtocolVersion),
                .. new byte[8],
                .. time,
                .. new byte[2 * 26],
                .. RandomNumberGenerator.GetBytes(8),
                (byte)agent.Length,
                .. agent,
                .. Bytes(0),
                1,
            ]
        );
    }

    public IReadOnlyList<Frame> Answer(Frame received)
    {
        switch (received.Command)
        {
            case "version" when !_hasVersion:
                _hasVersion = true;

                // BIP155 puts sendaddrv2 between version and verack.
                return [new("sendaddrv2", []), new("verack", [])];
            case "verack":
                _hasVerack = true;
                return [];
            default:
                return received is { Command: "ping", Payload.Length: > 0 } ? [new("pong", received.Payload)] : [];
        }
    }

    public Func<Frame> Prepare(PeerRequest request) =>
        () =>
            request.Kind switch
            {
                RequestKind.Ping => new("ping", RandomNumberGenerator.GetBytes(8)),
                RequestKind.Addresses => new("getaddr", []),
                RequestKind.Headers => new(
                    "getheaders",
                    [.. Bytes(ProtocolVersion), 1, .. Reversed(request.Hash ?? Genesis()), .. new byte[32]]
                ),
                _ => new("getdata", [1, .. Bytes(WithWitness | (request.Kind == RequestKind.Block ? 2u : 1u)), .. Reversed(request.Hash!)]),
            };

    private static byte[] Reversed(byte[] hash) => [.. Enumerable.Reverse(hash)];

    private static byte[] Bytes(uint number) => [(byte)number, (byte)(number >> 8), (byte)(number >> 16), (byte)(number >> 24)];

    // A node that knows no hash of a locator starts after its genesis block, so zeros do where that block is not known.
    private byte[] Genesis() => network.Identity is { } hash ? Convert.FromHexString(hash) : new byte[32];
}
