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

    /// <summary>Many calls of one method that changes nothing, in one HTTP request. The answers come in the order of the calls.</summary>
    public Task<BatchAnswer[]> BatchAsync(string method, IReadOnlyList<JsonArray> calls, CancellationToken cancellation) => calls.Count == 0
        ? Task.FromResult<BatchAnswer[]>([])
        : Transport.RetryAsync(() => ExchangeAsync(method, calls, cancellation), changesNothing: true, cancellation);

    public void Dispose()
    {
        _http?.Dispose();
        _socket?.Dispose();
    }

    private async Task<Reply> ExchangeAsync(string method, JsonArray parameters, CancellationToken cancellation)
    {
        var id = Interlocked.Increment(ref _lastId);
        var request = Written(json => WriteCall(json, id, method, parameters));
        var answer = _http is not null
            ? await PostAsync(_http, request, id, method, cancellation)
            : await _socket!.ExchangeAsync(request, message => AnswerTo(id, method, message), cancellation);
        return Read(method, answer).Value;
    }

    private async Task<BatchAnswer[]> ExchangeAsync(string method, IReadOnlyList<JsonArray> calls, CancellationToken cancellation)
    {
        var http = _http ?? throw SatchelException.BadInput("bad-url", "This network's nodes speak HTTP. Give an http:// or https:// URL.");
        var request = Written(json =>
        {
            json.WriteStartArray();
            for (var id = 0; id < calls.Count; id++)
            {
                WriteCall(json, id, method, calls[id]);
            }

            json.WriteEndArray();
        });

        // A node that leaves Nagle's algorithm on holds back the end of a long reply for 40 ms, unless it is closing the connection.
        var reply = await http.SendAsync("", (request, "application/json"), keepAlive: !_endpoint.Uri.IsLoopback, cancellation);
        if (reply.Status != 200 || Reply.TryParse(reply.Body, method) is not { Json.ValueKind: JsonValueKind.Array } list)
        {
            throw reply.ToError();
        }

        // JSON-RPC 2.0, section 6: the answers to a batch may come in any order.
        var items = list.Items;
        var answers = new BatchAnswer[calls.Count];
        foreach (var item in items.Count == calls.Count ? items : throw list.Not("one answer for each call"))
        {
            var id = item["id"].Integer;
            answers[id >= 0 && id < calls.Count && answers[id] is null ? id : throw list.Not("one answer for each call")] = Read(method, item);
        }

        return answers;
    }

    private BatchAnswer Read(string method, Reply answer)
    {
        if (answer["error"] is not { IsNull: false } error)
        {
            return new(new Reply(answer.Json.TryGetProperty("result", out var result) ? result : throw answer.Not("an answer"), method), null);
        }

        return new(default, error.Json.ValueKind == JsonValueKind.String
            ? new RpcException(method, 0, _endpoint.Scrub(error.Text), default)
            : new RpcException(method, error["code"].OrNull?.Integer ?? 0, _endpoint.Scrub(error["message"].OrNull?.Text ?? "no reason given"), error["data"].Json));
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

    private static byte[] Written(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            write(json);
        }

        return buffer.WrittenSpan.ToArray();
    }

    private static void WriteCall(Utf8JsonWriter json, long id, string method, JsonArray parameters)
    {
        json.WriteStartObject();
        json.WriteString("jsonrpc", "2.0");
        json.WriteNumber("id", id);
        json.WriteString("method", method);
        json.WritePropertyName("params");
        parameters.WriteTo(json);
        json.WriteEndObject();
    }
}
