using System.Net.Sockets;
using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>Opens connections to peers.</summary>
internal static class Dialer
{
    private const int MaxFramesBeforeGenesis = 16;

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10);

    public static HostAndPort Parse(string text) => HostAndPort.Parse(text, PeerProtocol.DefaultPort);

    public static async Task<Socket> ConnectAsync(HostAndPort address, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Limit);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(address.Host, address.Port, limit.Token);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public static async Task<Genesis> FetchGenesisAsync(HostAndPort address, CancellationToken cancellation)
    {
        try
        {
            await using var stream = new NetworkStream(await ConnectAsync(address, cancellation), ownsSocket: true);
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            limit.CancelAfter(Limit);
            await stream.WriteAsync(PeerSocket.Framing.Encode(PeerProtocol.GenesisRequest), limit.Token);
            for (
                var count = 0;
                count < MaxFramesBeforeGenesis && await PeerSocket.Framing.ReadAsync(stream, limit.Token) is { } frame;
                count++
            )
            {
                if (frame.Command == PeerProtocol.Genesis)
                {
                    return Genesis.Parse(frame.Payload);
                }
            }

            throw NoGenesis(address, "it did not answer the request");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw NoGenesis(address, $"it did not answer within {Limit.TotalSeconds} seconds");
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            throw NoGenesis(address, error.Message.TrimEnd('.'));
        }
    }

    private static SatchelException NoGenesis(HostAndPort address, string why) =>
        SatchelException.Failed(
            "peer-unreachable",
            $"Could not get the genesis from {address}: {why}. Check that a Groat node runs there, and that this is its peer port."
        );
}
