using System.Buffers.Binary;
using System.Net;

namespace Satchel.Groat;

/// <summary>Every message that is a list, with the size of its items and how many it may hold.</summary>
internal static class Messages
{
    private const int PaymentBatch = 4_096;

    public static ListMessage<ulong> Ping { get; } = Token(PeerProtocol.Ping);

    public static ListMessage<ulong> Pong { get; } = Token(PeerProtocol.Pong);

    public static ListMessage<IPEndPoint> Addresses { get; } =
        new(PeerProtocol.Addresses, 18, 0, 100, ReadAddress, address =>
            [.. address.Address.MapToIPv6().GetAddressBytes(), .. BigEndian.Bytes((ushort)address.Port)]
        );

    public static ListMessage<BlockHeader> Tip { get; } = HeaderList(PeerProtocol.Tip, 1, 1);

    public static ListMessage<Hash> GetHeaders { get; } = Hashes(PeerProtocol.GetHeaders, 80);

    public static ListMessage<BlockHeader> Headers { get; } = HeaderList(PeerProtocol.Headers, 0, 2_000);

    public static ListMessage<Hash> GetBlocks { get; } = Hashes(PeerProtocol.GetBlocks, 128);

    public static ListMessage<Hash> Inventory { get; } = Hashes(PeerProtocol.Inventory, PaymentBatch);

    public static ListMessage<Hash> GetPayments { get; } = Hashes(PeerProtocol.GetPayments, PaymentBatch);

    public static ListMessage<Payment> Payments { get; } =
        new(PeerProtocol.Payments, Payment.Size, 0, PaymentBatch, bytes => Payment.Parse(bytes), payment => payment.Bytes.ToArray());

    private static ListMessage<ulong> Token(string command) =>
        new(command, sizeof(ulong), 1, 1, bytes => BigEndian.UInt64(bytes), BigEndian.Bytes);

    private static ListMessage<Hash> Hashes(string command, int max) =>
        new(command, Hash.Size, 1, max, bytes => Hash.Read(bytes), hash => hash.ToBytes());

    private static ListMessage<BlockHeader> HeaderList(string command, int min, int max) =>
        new(command, BlockHeader.Size, min, max, bytes => BlockHeader.Read(bytes), header => header.ToBytes());

    private static IPEndPoint ReadAddress(byte[] bytes)
    {
        var address = new IPAddress(bytes.AsSpan(0, 16));
        return new(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address, BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(16)));
    }
}
