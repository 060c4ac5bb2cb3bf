using System.Net;
using System.Net.Sockets;

namespace Satchel.Groat;

/// <summary>A UDP port for scryp datagrams. It cannot send, so a forged source address gets nobody any traffic. One reader at a time.</summary>
internal sealed class ScrypPort : IDisposable
{
    // The system's buffer is the only queue, and drops what does not fit. This holds a burst of some thousands, where it is granted.
    private const int QueueBytes = 2 << 20;

    private readonly Socket _socket;

    // One byte more than a datagram, so that a longer one is not cut down to a good one.
    private readonly byte[] _buffer = new byte[ScrypDatagram.Size + 1];

    public ScrypPort(IPEndPoint listen)
    {
        try
        {
            _socket = new Socket(listen.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveBufferSize = QueueBytes };
            _socket.Bind(listen);
        }
        catch (SocketException error)
        {
            _socket?.Dispose();
            throw SatchelException.Failed(
                "cannot-listen",
                $"Cannot listen for scryp datagrams on {listen}: {error.Message}. Choose another address or port.",
                error
            );
        }

        Listening = (IPEndPoint)_socket.LocalEndPoint!;
    }

    public IPEndPoint Listening { get; }

    /// <summary>The next datagram as a payment that nothing has checked; null if it has the wrong size.</summary>
    public async ValueTask<Payment?> ReceiveAsync(CancellationToken cancellation)
    {
        try
        {
            var size = await _socket.ReceiveAsync(_buffer, SocketFlags.None, cancellation);
            return size == ScrypDatagram.Size ? ScrypDatagram.Parse(_buffer.AsSpan(0, size)) : null;
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.MessageSize)
        {
            // Windows reports a long datagram; other systems cut it short.
            return null;
        }
    }

    public void Dispose() => _socket.Dispose();
}
