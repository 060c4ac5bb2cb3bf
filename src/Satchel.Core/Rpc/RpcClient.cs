using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Satchel.Core;

/// <summary>JSON-RPC 2.0 over HTTP or WebSocket, for every chain. A node's error is an <see cref="RpcException"/>.</summary>
internal sealed class RpcClient : IDisposable
{
    private readonly Endpoint _endpoint;
    private readonly HttpChannel? _http;
    private readonly WebSocketChannel? _socket;
    private long _lastId;

    public RpcClient(Endpoint endpoint, TimeSpan timeout)
    {
        if (endpoint.Flavour is not null)
        {
            throw SatchelException.BadInput("bad-url", $"This network's nodes speak JSON-RPC. Remove '{SafeText.Clip(endpoint.Flavour)}+' from the URL.");
        }

        _endpoint = endpoint;
        _http = endpoint.IsWebSocket ? null : new HttpChannel(endpoint, timeout);
        _socket = endpoint.IsWebSocket ? new WebSocketChannel(endpoint, timeout) : null;
    }

    /// <summary>A call that changes nothing, and so may be repeated when the server is busy.</summary>
    public Task<Reply> CallAsync(string method, JsonArray parameters, CancellationToken cancellation) =>
        Transport.RetryAsync(() => ExchangeAsync(method, parameters, cancellation), changesNothing: true, cancellation);

    /// <summary>A call that is never repeated once the node may have carried it out.</summary>
    public Task<Reply> CallOnceAsync(string method, JsonArray parameters, CancellationToken cancellation) =>
        Transport.RetryAsync(() => ExchangeAsync(method, parameters, cancellation), changesNothing: false, cancellation);

    public void Dispose()
    {
        _http?.Dispose();
        _socket?.Dispose();
    }

    private async Task<Reply> ExchangeAsync(string method, JsonArray parameters, CancellationToken cancellation)
    {
        var id = Interlocked.Increment(ref _lastId);
        var request = Request(id, method, parameters);
        var answer = _http is not null
            ? await PostAsync(_http, request, id, method, cancellation)
            : await _socket!.ExchangeAsync(request, message => AnswerTo(id, method, message), cancellation);
        if (answer["error"] is not { IsNull: false } error)
        {
            return new Reply(answer.Json.GetProperty("result"), method);
        }

        throw error.Json.ValueKind == JsonValueKind.String
            ? new RpcException(method, 0, _endpoint.Scrub(error.Text), default)
            : new RpcException(method, error["code"].OrNull?.Integer ?? 0, _endpoint.Scrub(error["message"].OrNull?.Text ?? "no reason given"), error["data"].Json);
    }

    // Some servers put a JSON-RPC error under an error status, so the body is read first.
    private static async Task<Reply> PostAsync(HttpChannel http, byte[] request, long id, string method, CancellationToken cancellation)
    {
        var reply = await http.SendAsync("", (request, "application/json"), cancellation);
        return reply.Status is not (429 or 401 or 403 or > 500) && AnswerTo(id, method, reply.Body) is { } answer ? answer : throw reply.ToError();
    }

    private static Reply? AnswerTo(long id, string method, byte[] message)
    {
        if (Reply.TryParse(message, method) is not { Json.ValueKind: JsonValueKind.Object } answer)
        {
            return null;
        }

        var isError = !answer["error"].IsNull;
        var isOurs = answer["id"].IsNull ? isError : answer["id"].Json.GetRawText().Trim('"') == $"{id}";
        return isOurs && (isError || answer.Json.TryGetProperty("result", out _)) ? answer : null;
    }

    private static byte[] Request(long id, string method, JsonArray parameters)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("jsonrpc", "2.0");
            json.WriteNumber("id", id);
            json.WriteString("method", method);
            json.WritePropertyName("params");
            parameters.WriteTo(json);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }
}
