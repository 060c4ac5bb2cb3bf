using System.Buffers.Binary;
using System.Net;
using Satchel.Wire;

namespace Satchel.Bitcoin;

/// <summary>Where a node is and what it offers, as <c>version</c>, <c>addr</c> and <c>addrv2</c> write it.</summary>
internal static class PeerAddresses
{
    private static readonly Dictionary<int, string> ServiceNames = new()
    {
        [0] = "all blocks",
        [2] = "bloom filters",
        [3] = "witnesses",
        [6] = "compact filters",
        [10] = "recent blocks",
        [11] = "encrypted transport",
    };

    public static string Services(ulong bits) =>
        bits == 0
            ? "none"
            : string.Join(
                ", ",
                Enumerable
                    .Range(0, 64)
                    .Where(bit => ((bits >> bit) & 1) == 1)
                    .Select(bit => ServiceNames.GetValueOrDefault(bit, $"bit {bit}"))
            );

    public static string Time(long seconds) =>
        IsoTime.FromUnixSeconds(seconds) is { } date ? IsoTime.Format(date) : $"{seconds} s after 1970";

    public static Field Read(ByteReader reader, string name, bool timed, bool version2)
    {
        var start = reader.Offset;
        var parts = new List<Field>();
        if (timed)
        {
            parts.Add(reader.FieldFrom(start, "last seen", Time(reader.UInt32("the time"))));
        }

        parts.Add(reader.FieldFrom(reader.Offset, "services", Services(version2 ? Compact(reader) : (ulong)reader.Int64("the services"))));
        var host = reader.FieldFrom(reader.Offset, "host", version2 ? Host(reader) : Ip(reader.Take(16, "the address")));
        var port = BinaryPrimitives.ReadUInt16BigEndian(reader.Take(2, "the port"));
        return reader.FieldFrom(start, name, new HostAndPort(host.Value, port).ToString()) with
        {
            Fields = [.. parts, host, reader.FieldFrom(reader.Offset - 2, "port", $"{port}", "Big-endian, unlike the other numbers.")],
        };
    }

    private static string Ip(ReadOnlySpan<byte> bytes) => HostAndPort.Of(new IPEndPoint(new IPAddress(bytes), 0)).Host;

    private static ulong Compact(ByteReader reader) =>
        reader.Take(1, "the services")[0] switch
        {
            0xFD => BinaryPrimitives.ReadUInt16LittleEndian(reader.Take(2, "the services")),
            0xFE => reader.UInt32("the services"),
            0xFF => (ulong)reader.Int64("the services"),
            var small => small,
        };

    // BIP155: a network's number, and an address of that network's length.
    private static string Host(ByteReader reader)
    {
        var start = reader.Offset;
        var kind = reader.Take(1, "the kind of address")[0];
        var bytes = reader.Sized("the address");
        return (kind, bytes.Length) switch
        {
            (1, 4) or (2 or 6, 16) => Ip(bytes),
            (3, 10) or (4, 32) => $"Tor {Hex.Encode(bytes)}",
            (5, 32) => $"I2P {Hex.Encode(bytes)}",
            ( >= 1 and <= 6, _) or (_, > 512) => throw reader.Bad(start, $"an address of network {kind} cannot have {bytes.Length} bytes"),
            _ => $"network {kind} {Hex.Encode(bytes)}",
        };
    }
}
