using System.Collections.Concurrent;

namespace Satchel.Testing;

/// <summary>Stands before a real node, and spoils each kind of call that a piece of work makes in each way that a server can.</summary>
public static class FaultyNode
{
    private const string NoPause = "Retry-After: 0\r\n";

    /// <summary>Each says what to send in place of the true answer; null stalls.</summary>
    private static readonly (string Name, Func<Request, Response?> Answer)[] Faults =
    [
        ("HTTP 500", _ => new(500, "trouble", NoPause)),
        ("HTTP 429", _ => new(429, "slow down", NoPause)),
        ("HTTP 404", _ => new(404, "{}")),
        ("an error", request => IsRpc(request) ? request.Error(-32005, "Node is behind") : new(422, """{"error":{"code":"no"}}""")),
        ("an empty body", _ => new(200, "")),
        ("null", request => Result(request, "null")),
        ("{}", request => Result(request, "{}")),
        ("[]", request => Result(request, "[]")),
        ("text", request => Result(request, "\"text\"")),
        ("-1", request => Result(request, "-1")),
        ("2^64 - 1", request => Result(request, "18446744073709551615")),
        ("no value", request => Result(request, """{"context":{"slot":9000000}}""")),
        ("a bare status", request => Result(request, """{"context":{"slot":9000000},"value":[{"slot":1}]}""")),
        ("a stall", _ => null),
    ];

    /// <summary>Asserts that the work ends in <paramref name="truth"/>, in one of the <paramref name="doubts"/>, or in a clear failure.</summary>
    /// <param name="peer">The real node's URL.</param>
    /// <param name="work">Gets a URL and a time limit for each answer, and sums up what it learnt.</param>
    /// <param name="truth">What it learns from the real node.</param>
    /// <param name="doubts">What it may say if it learns less.</param>
    public static async Task NeverMisleadsAsync(
        string peer,
        Func<string, TimeSpan, Task<string>> work,
        string truth,
        params string[] doubts
    )
    {
        // Most requests recur in every trial, and the peer is the slow part.
        var known = new ConcurrentDictionary<(string Path, string Body), Task<Response>>();
        using var watcher = LocalServer.Proxy(peer, _ => null);
        Assert.Equal(truth, await work(watcher.Url, TimeSpan.FromMinutes(1)));
        var trials =
            from method in watcher.Requests.Select(request => request.Method).Distinct()
            from fault in Faults
            select (method, fault);
        var wrong = new ConcurrentBag<string>();
        await Parallel.ForEachAsync(trials, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (trial, _) =>
        {
            var release = new TaskCompletionSource<Response?>();
            using var proxy = LocalServer.Proxy(peer, async (request, pass) =>
                request.Method != trial.method
                    ? await known.GetOrAdd((request.Path, request.Body), _ => pass())
                    : trial.fault.Answer(request) ?? await release.Task
            );
            try
            {
                var outcome = await work(proxy.Url, TimeSpan.FromSeconds(trial.fault.Name == "a stall" ? 0.25 : 60));
                if (outcome != truth && !doubts.Contains(outcome))
                {
                    wrong.Add($"{trial.method} with {trial.fault.Name}: {outcome}");
                }
            }
            catch (Exception error)
            {
                if (error is not SatchelException { Kind: ErrorKind.Failed })
                {
                    wrong.Add($"{trial.method} with {trial.fault.Name}: {error.GetType().Name}, {error.Message}");
                }
            }

            release.SetResult(null);
        });
        Assert.True(wrong.IsEmpty, string.Join('\n', wrong));
    }

    private static bool IsRpc(Request request) => request.Body.StartsWith('{');

    private static Response Result(Request request, string json) =>
        IsRpc(request) ? request.Result(System.Text.Json.JsonElement.Parse(json)) : new(200, json);
}
