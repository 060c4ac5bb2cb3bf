using System.Net.WebSockets;

namespace Satchel.Core;

/// <summary>One exchange at a time over a WebSocket, which is opened on demand and again after any fault.</summary>
internal sealed class WebSocketChannel(Endpoint endpoint, TimeSpan timeout) : IDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private ClientWebSocket? _socket;

    /// <summary>Sends a message, and reads until <paramref name="match"/> recognises the answer among notifications.</summary>
    public async Task<Reply> ExchangeAsync(byte[] message, Func<byte[], Reply?> match, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            return await Transport.GuardAsync(
                endpoint,
                timeout,
                async limit =>
                {
                    var socket = _socket ?? await ConnectAsync(limit);
                    await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, limit);
                    while (true)
                    {
                        if (match(await ReceiveAsync(socket, limit)) is { } answer)
                        {
                            return answer;
                        }
                    }
                },
                cancellation
            );
        }
        catch
        {
            _socket?.Dispose();
            _socket = null;
            throw;
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose()
    {
        _socket?.Dispose();
        _turn.Dispose();
    }

    private async Task<ClientWebSocket> ConnectAsync(CancellationToken cancellation)
    {
        _socket = new ClientWebSocket();
        _socket.Options.CollectHttpResponseDetails = true;
        _socket.Options.SetRequestHeader("User-Agent", "satchel");
        if (endpoint.BasicCredentials is { } credentials)
        {
            _socket.Options.SetRequestHeader("Authorization", "Basic " + credentials);
        }

        try
        {
            using var http = new HttpMessageInvoker(Dialing.HttpHandler(endpoint));
            await _socket.ConnectAsync(endpoint.Uri, http, cancellation);
            return _socket;
        }
        catch (WebSocketException) when (_socket.HttpStatusCode != 0)
        {
            throw new HttpReply(endpoint, (int)_socket.HttpStatusCode, [], null).ToError();
        }
    }

    private async Task<byte[]> ReceiveAsync(ClientWebSocket socket, CancellationToken cancellation)
    {
        var message = new System.Buffers.ArrayBufferWriter<byte>();
        while (true)
        {
            var part = await socket.ReceiveAsync(message.GetMemory(16_384), cancellation);
            message.Advance(part.Count);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                throw new WebSocketException(WebSocketError.ConnectionClosedPrematurely);
            }

            if (message.WrittenCount > Transport.MaxReplyBytes)
            {
                throw Transport.TooLarge(endpoint);
            }

            if (part.EndOfMessage)
            {
                return message.WrittenSpan.ToArray();
            }
        }
    }
}
