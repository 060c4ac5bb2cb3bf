using System.Text.Json;

namespace Satchel.Core;

/// <summary>A node understood a call and answered with an error.</summary>
internal sealed class RpcException(string method, long number, string reason, JsonElement details, string code = "node-error")
    : SatchelException(ErrorKind.Failed, code, $"The node refused {method}: {SafeText.Clip(reason).TrimEnd('.')}.")
{
    // In the words of geth, reth, Erigon, proxyd and Agave.
    private static readonly string[] LagTexts =
    [
        "header not found",
        "unknown block",
        "block is out of range",
        "minimum context slot",
        "block not available",
        "node is behind",
    ];

    /// <summary>The error's <c>code</c>.</summary>
    public long Number { get; } = number;

    /// <summary>The error's <c>message</c>: the node's text, not yet escaped.</summary>
    public string Reason { get; } = reason;

    /// <summary>The error's <c>data</c>; undefined if there is none.</summary>
    public JsonElement Details { get; } = details;

    /// <summary>The HTTP status under which it came; 200 over a WebSocket.</summary>
    public int Status { get; init; } = 200;

    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether the node was too busy to look, so that this says nothing of what was asked.</summary>
    public bool IsRateLimit =>
        Status == 429
        || Number == 429
        || (!IsCalls && Says("rate limit", "too many requests", "request count", "request limit", "quota", "capacity"));

    /// <summary>Whether the same question may be answered a moment later, or by another node behind the same URL.</summary>
    public bool IsTransient => IsRateLimit || IsLag || (!IsCalls && (Status > 500 || Says("node is unhealthy", "no backend", "try again")));

    /// <summary>Whether the node lacks a block that it was asked about, and so did nothing.</summary>
    public bool IsLag => !IsCalls && Says(LagTexts);

    /// <summary>Whether the words are a contract's, which may say anything.</summary>
    private bool IsCalls => Number == 3 || Says("revert");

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

    /// <summary>For an answer that settles nothing, such as one to a submission that does not prove that the bytes were turned down.</summary>
    public EndpointException AsDoubt() => new(Code, Message, this);
}
