using System.Net;
using System.Net.Sockets;

namespace Satchel.Groat.Node;

/// <summary>The port that peers dial. It lets in up to <see cref="PeerLimits.Inbound"/> at a time.</summary>
internal sealed class PeerListener(IPEndPoint listen) : IDisposable
{
    private readonly TcpListener _listener = Listen(listen);
    private int _inbound;

    public IPEndPoint Listening => (IPEndPoint)_listener.LocalEndpoint;

    /// <param name="serve">Talks to one peer until it is gone.</param>
    /// <param name="start">Runs that in the background.</param>
    /// <param name="stopping">Ends the accepting.</param>
    public async Task AcceptAsync(Func<Socket, Task> serve, Action<Func<Task>> start, CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await _listener.AcceptSocketAsync(stopping);
                var isFull = Interlocked.Increment(ref _inbound) > PeerLimits.Inbound;
                start(() => AdmitAsync(socket, isFull, serve));
            }
            catch (Exception error) when (error is SocketException or OperationCanceledException)
            {
                // The caller hung up first, the process has no file handle to spare, or the node is stopping.
                await Task.Delay(20, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    public void Dispose() => _listener.Dispose();

    private static TcpListener Listen(IPEndPoint end)
    {
        TcpListener? listener = null;
        try
        {
            listener = new TcpListener(end);
            listener.Start();
            return listener;
        }
        catch (SocketException error)
        {
            listener?.Dispose();
            throw SatchelException.Failed(
                "cannot-listen",
                $"Cannot listen for peers on {end}: {error.Message}. Choose another address or port.",
                error
            );
        }
    }

    private async Task AdmitAsync(Socket socket, bool isFull, Func<Socket, Task> serve)
    {
        try
        {
            if (!isFull)
            {
                socket.NoDelay = true;
                await serve(socket);
            }
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            // It hung up before the relay heard of it.
        }
        finally
        {
            Interlocked.Decrement(ref _inbound);
            socket.Dispose();
        }
    }
}
