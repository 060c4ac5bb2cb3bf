using System.Net.Sockets;
using System.Net.WebSockets;

namespace Satchel.Core;

/// <summary>What all ways of reaching a server share: a time limit, a size limit, retries and plain errors.</summary>
internal static class Transport
{
    public const int MaxReplyBytes = 64 << 20;

    private const int Attempts = 4;
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    /// <summary>Runs one exchange within the time limit, and turns each way that it can break into an <see cref="EndpointException"/>.</summary>
    public static async Task<T> GuardAsync<T>(
        Endpoint endpoint,
        TimeSpan timeout,
        Func<CancellationToken, Task<T>> exchange,
        CancellationToken cancellation
    )
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout);
        try
        {
            return await exchange(limit.Token);
        }
        catch (Exception error)
            when (error is OperationCanceledException or HttpRequestException or IOException or WebSocketException or InvalidDataException)
        {
            // The cause is left out, as its text may hold the URL's secret path.
            cancellation.ThrowIfCancellationRequested();
            var request = error as HttpRequestException ?? error.InnerException as HttpRequestException;
            if (request?.InnerException is EndpointException proxys)
            {
                throw proxys;
            }

            throw limit.IsCancellationRequested
                ? new EndpointException(
                    "timeout",
                    $"{endpoint} did not answer within {timeout.TotalSeconds:0} seconds. Try again, or use another --url."
                )
                : request?.HttpRequestError switch
                {
                    HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError or HttpRequestError.ProxyTunnelError =>
                        new EndpointException(
                            "unreachable",
                            $"Cannot reach {endpoint} ({(request.InnerException as SocketException)?.Message ?? "no connection"}). Is the node running? Check --url."
                        ),
                    HttpRequestError.SecureConnectionError => new EndpointException(
                        "unreachable",
                        $"No secure connection to {endpoint} could be made. Check its certificate, and whether it speaks TLS at all."
                    ),
                    HttpRequestError.ConfigurationLimitExceeded => TooLarge(endpoint),
                    _ => new EndpointException("connection-lost", $"The connection to {endpoint} broke before its reply was complete."),
                };
        }
    }

    /// <summary>
    /// Repeats a request a few times while the server turns it away for its rate limit. If it <paramref name="changesNothing"/>,
    /// it is also repeated after faults that leave open whether it was carried out.
    /// </summary>
    public static async Task<T> RetryAsync<T>(Func<Task<T>> request, bool changesNothing, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await request();
            }
            catch (SatchelException error) when (PauseAfter(error, attempt, changesNothing) is { } pause)
            {
                await Task.Delay(pause, cancellation);
            }
        }
    }

    /// <summary>How long to wait before another attempt; null if there should be none.</summary>
    private static TimeSpan? PauseAfter(SatchelException error, int attempt, bool changesNothing)
    {
        // Behind a balancer, the next request may well meet a node that has the block.
        if (error is RpcException { IsLag: true } or EndpointException { Code: "node-behind" })
        {
            return attempt < 2 * Attempts ? TimeSpan.FromMilliseconds(4 << attempt) : null;
        }

        var isLimited = error is EndpointException { Code: "rate-limited" } or RpcException { IsRateLimit: true };
        var mayPass = error is EndpointException { Code: "server-error" or "connection-lost" } or RpcException { IsTransient: true };
        var asked = (error as EndpointException)?.RetryAfter ?? (error as RpcException)?.RetryAfter;
        if (attempt >= Attempts || !(isLimited || (mayPass && changesNothing)) || asked > LongestPause)
        {
            return null;
        }

        // Three pauses for a limit add up to more than the ten seconds over which public endpoints count.
        return asked ?? TimeSpan.FromMilliseconds(isLimited ? 250 * Math.Pow(6, attempt - 1) : 50 << attempt);
    }

    public static EndpointException TooLarge(Endpoint endpoint) =>
        new("reply-too-large", $"The reply of {endpoint} is larger than the limit of {MaxReplyBytes >> 20} MiB.");
}
