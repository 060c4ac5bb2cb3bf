namespace Satchel.Testing;

/// <summary>
/// Solana's public endpoint before LiteSVM, with Agave's codes: every other submission meets a backend that lacks the newest slot, every
/// third search of history a failure of long-term storage, and every eleventh the rate limit. Only the length of that limit is left out.
/// </summary>
public sealed class HostedSolana(string svm) : HostedNode(svm, "public")
{
    private int _submissions;
    private int _searches;

    protected override Task<Response?> AnswerAsync(Request request) =>
        Task.FromResult(
            request.Method switch
            {
                "sendTransaction" when Interlocked.Increment(ref _submissions) % 2 == 1 => Lagging(request),
                "getSignaturesForAddress" or "getTransaction" => Search(request, Interlocked.Increment(ref _searches)),
                _ => null,
            }
        );

    private static Response Lagging(Request request) =>
        request.Parameters[1].TryGetProperty("minContextSlot", out var slot)
            ? request.Error(-32016, "Minimum context slot has not been reached", new { contextSlot = slot.GetInt64() - 1 })
            : request.Error(-32002, "Transaction simulation failed: Blockhash not found", new { err = "BlockhashNotFound" });

    private static Response? Search(Request request, int count)
    {
        if (count % 11 == 0)
        {
            return request.Error(429, "Too many requests for a specific RPC call", status: 429);
        }

        if (request.Method != "getSignaturesForAddress")
        {
            return null;
        }

        return request.Body.Contains("\"before\"", StringComparison.Ordinal) ? request.Error(-32020, "Transaction not found")
            : count % 3 == 1 ? request.Error(-32019, "Failed to query long-term storage; please try again")
            : null;
    }
}
