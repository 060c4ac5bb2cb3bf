using System.Text.Json;

namespace Satchel.Bitcoin;

/// <summary>Reads a line from an Electrum server as JSON-RPC.</summary>
internal static class ElectrumMessage
{
    /// <summary>
    /// The answers to <paramref name="count"/> calls with consecutive ids, in their order; null for a notification. An error that says
    /// nothing of what was asked is thrown, so that nobody takes it for "there is no such thing".
    /// </summary>
    public static BatchAnswer[]? Read(ReadOnlySpan<byte> line, string method, long firstId, int count)
    {
        var message = Reply.TryParse(line, method) ?? throw EndpointException.BadReply("it is not JSON, so this is no Electrum server");
        var isBatch = message.Json.ValueKind == JsonValueKind.Array;
        if (!isBatch && !message["method"].IsNull)
        {
            return null;
        }

        var answers = new BatchAnswer?[count];
        foreach (var item in isBatch ? message.Items : [message])
        {
            var error = item["error"].IsNull ? null : ErrorOf(item["error"], method);
            if (error is not null && (TroubleIn(error) ?? (item["id"].IsNull ? "node-error" : null)) is { } code)
            {
                throw new EndpointException(code, $"{error.Message} Try again, or use another --url.", error);
            }

            var index = (Int128)item["id"].Integer - firstId;
            if (
                index < 0
                || index >= count
                || answers[(int)index] is not null
                || (error is null && !item.Json.TryGetProperty("result", out _))
            )
            {
                throw message.Not("one answer for each call");
            }

            answers[(int)index] = new BatchAnswer(new Reply(item["result"].Json, method), error);
        }

        return answers.Contains(null) ? throw message.Not("one answer for each call") : [.. answers.OfType<BatchAnswer>()];
    }

    private static RpcException ErrorOf(Reply error, string method) =>
        error.Json.ValueKind == JsonValueKind.String
            ? new(method, 0, error.Text, default)
            : new(method, error["code"].OrNull?.Integer ?? 0, error["message"].OrNull?.Text ?? "no reason given", default);

    private static string? TroubleIn(RpcException error) =>
        error.Number switch
        {
            // ElectrumX's "excessive resource usage", and Fulcrum's flood and limit errors.
            -101 or 3 or 4 => "rate-limited",

            // ElectrumX's "server busy", and an internal error, such as electrs's "unavailable index".
            -102 or -32603 => "server-error",
            _ => error.Says("response too large") ? "reply-too-large" : null,
        };
}
