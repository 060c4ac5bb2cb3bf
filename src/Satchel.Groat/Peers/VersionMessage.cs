using System.Buffers.Binary;
using System.Text;
using Satchel.Wire;
using static Satchel.Groat.BigEndian;

namespace Satchel.Groat;

/// <summary>The first message of each side of a connection.</summary>
/// <param name="Version">The newest version of the peer protocol that the sender speaks. Two peers use the lower of theirs.</param>
/// <param name="Genesis">The hash of the sender's block 0.</param>
/// <param name="Nonce">Random, and the same on all of a node's connections, so that it knows itself and a peer that it has already.</param>
/// <param name="Port">Where the sender listens, or 0.</param>
/// <param name="Agent">The sender's software, in printable ASCII.</param>
internal sealed record VersionMessage(uint Version, Hash Genesis, ulong Nonce, ushort Port, string Agent)
{
    public const uint CurrentVersion = 1;
    public const int MaxSize = FixedSize + 64;

    private const int FixedSize = 46;

    public static VersionMessage Parse(ReadOnlySpan<byte> bytes) =>
        bytes.Length is < FixedSize or > MaxSize || UInt32(bytes) == 0 || bytes[FixedSize..].ContainsAnyExceptInRange((byte)' ', (byte)'~')
            ? throw PeerProtocol.Breach("Its 'version' message has a wrong length, version 0, or an agent that is not printable ASCII.")
            : new(
                UInt32(bytes),
                Hash.Read(bytes[4..]),
                UInt64(bytes[36..]),
                BinaryPrimitives.ReadUInt16BigEndian(bytes[44..]),
                Encoding.ASCII.GetString(bytes[FixedSize..])
            );

    public Frame ToFrame() =>
        new(
            PeerProtocol.Version,
            [.. Bytes(Version), .. Genesis.ToBytes(), .. Bytes(Nonce), .. Bytes(Port), .. Encoding.ASCII.GetBytes(Agent)]
        );
}
