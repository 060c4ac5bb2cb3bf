using System.Text.Json;

namespace Satchel.Core;

/// <summary>A node understood a call and answered with an error.</summary>
internal sealed class RpcException(string method, long number, string reason, JsonElement details)
    : SatchelException(ErrorKind.Failed, "node-error", $"The node refused {method}: {SafeText.Clip(reason).TrimEnd('.')}.")
{
    /// <summary>The error's <c>code</c>.</summary>
    public long Number { get; } = number;

    /// <summary>The error's <c>message</c>: the node's text, not yet escaped.</summary>
    public string Reason { get; } = reason;

    /// <summary>The error's <c>data</c>; undefined if there is none.</summary>
    public JsonElement Details { get; } = details;

    /// <summary>Whether the node was too busy to look, so that this says nothing of what was asked.</summary>
    public bool IsRateLimit =>
        Number == 429 || (Number != 3 && !Says("revert") && Says("rate limit", "too many requests", "request count", "quota"));

    public bool Says(params ReadOnlySpan<string> phrases)
    {
        foreach (var phrase in phrases)
        {
            if (Reason.Contains(phrase, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>For an answer to a submission that does not prove that the bytes were turned down.</summary>
    public EndpointException AsDoubt() => new(Code, Message, this);
}
