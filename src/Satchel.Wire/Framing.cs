using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Satchel.Wire;

/// <summary>
/// Bitcoin's message framing, under any network's magic. Before each payload come 24 bytes: the magic (4), the command padded with
/// zeros (12), the payload's length (4, little-endian), and the first 4 bytes of the payload's double SHA-256.
/// </summary>
internal sealed class Framing
{
    public const int HeaderSize = 24;

    private const int CommandOffset = 4;
    private const int CommandSize = 12;
    private const int LengthOffset = 16;
    private const int ChecksumOffset = 20;

    private readonly byte[] _magic;
    private readonly Func<string, int> _maxPayload;

    /// <param name="magic">The network's four bytes, in the order in which they travel.</param>
    /// <param name="maxPayload">The most bytes that are read for a command, known or not.</param>
    public Framing(ReadOnlySpan<byte> magic, Func<string, int> maxPayload)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(magic.Length, CommandOffset);
        _magic = magic.ToArray();
        _maxPayload = maxPayload;
    }

    public byte[] Encode(Frame frame)
    {
        if (frame.Command.Length is 0 or > CommandSize || frame.Command.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new ArgumentException($"A command is 1 to {CommandSize} printable ASCII characters.", nameof(frame));
        }

        var bytes = new byte[HeaderSize + frame.Payload.Length];
        _magic.CopyTo(bytes, 0);
        Encoding.ASCII.GetBytes(frame.Command, bytes.AsSpan(CommandOffset));
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(LengthOffset), frame.Payload.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(ChecksumOffset), Checksum(frame.Payload));
        frame.Payload.CopyTo(bytes, HeaderSize);
        return bytes;
    }

    /// <summary>The next frame, or null if the stream ends between two. It reads no byte past the frame.</summary>
    public async ValueTask<Frame?> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        var header = new byte[HeaderSize];
        var count = await stream.ReadAtLeastAsync(header, HeaderSize, throwOnEndOfStream: false, cancellation).ConfigureAwait(false);
        if (count == 0)
        {
            return null;
        }

        var (command, length) = count == HeaderSize ? Check(header) : throw CutShort();
        var payload = new byte[length];
        if (await stream.ReadAtLeastAsync(payload, length, throwOnEndOfStream: false, cancellation).ConfigureAwait(false) < length)
        {
            throw CutShort();
        }

        return Checksum(payload) == BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(ChecksumOffset))
            ? new Frame(command, payload)
            : throw SatchelException.Failed("bad-checksum", $"The peer's '{command}' message does not match its checksum.");
    }

    private static uint Checksum(ReadOnlySpan<byte> payload) =>
        BinaryPrimitives.ReadUInt32LittleEndian(SHA256.HashData(SHA256.HashData(payload)));

    private static SatchelException CutShort() =>
        SatchelException.Failed("short-frame", "The peer closed the connection in the middle of a message.");

    private (string Command, int Length) Check(ReadOnlySpan<byte> header)
    {
        if (!header.StartsWith(_magic))
        {
            throw SatchelException.Failed(
                "wrong-magic",
                $"The peer's message starts with {Hex.Encode(header[..CommandOffset])}, and this network's start with "
                    + $"{Hex.Encode(_magic)}. Check that the address is the peer port of a node of this network."
            );
        }

        var name = header.Slice(CommandOffset, CommandSize).TrimEnd((byte)0);
        if (name.IsEmpty || name.ContainsAnyExceptInRange((byte)'!', (byte)'~'))
        {
            throw SatchelException.Failed("bad-command", "The name of the peer's message is not printable ASCII padded with zeros.");
        }

        var command = Encoding.ASCII.GetString(name);
        var (length, limit) = (BinaryPrimitives.ReadUInt32LittleEndian(header[LengthOffset..]), _maxPayload(command));
        return length <= limit
            ? (command, (int)length)
            : throw SatchelException.Failed(
                "oversized-frame",
                $"The peer's '{command}' message claims {length:N0} bytes, and the limit is {limit:N0}."
            );
    }
}
