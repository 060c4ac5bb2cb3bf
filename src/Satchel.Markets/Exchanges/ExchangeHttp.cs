using System.Diagnostics;
using System.Text;

namespace Satchel.Markets;

/// <summary>One try of a request: a GET, or a POST if it has a <paramref name="Body"/>, which is form-encoded.</summary>
internal sealed record ExchangeRequest(
    string PathAndQuery,
    IReadOnlyList<(string Name, string Value)>? Headers = null,
    string? Body = null
);

/// <summary>HTTP requests to an exchange, at a pace that it allows. Only for requests that change nothing, as they may be repeated.</summary>
internal sealed class ExchangeHttp(Endpoint endpoint, TimeSpan timeout) : IDisposable
{
    /// <summary>How many requests may go out before <see cref="Spacing"/> applies.</summary>
    private const int Burst = 5;

    private readonly Lock _pace = new();
    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly HttpChannel _http = endpoint.IsWebSocket
        ? throw SatchelException.BadInput("bad-url", "An exchange's URL must start with http:// or https://.")
        : new(endpoint, timeout, compressed: true);
    private TimeSpan _nextTurn;
    private TimeSpan _quietUntil;

    public Endpoint Endpoint => endpoint;

    /// <summary>The time from one request to the next that the exchange allows in the long run.</summary>
    public TimeSpan Spacing { get; init; }

    private TimeSpan Now => Stopwatch.GetElapsedTime(_started);

    /// <summary>
    /// Sends a request, made anew for each try so that it can bear a fresh time or nonce. Rate limits and server faults are retried and
    /// then thrown. Any other status is returned, with a body that <see cref="Reply.IsNull"/> if it is not JSON.
    /// </summary>
    public Task<(int Status, Reply Reply)> SendAsync(Func<ExchangeRequest> request, CancellationToken cancellation) =>
        Transport.RetryAsync(
            async () =>
            {
                await WaitForTurnAsync(cancellation);
                return await TryAsync(request(), cancellation);
            },
            changesNothing: true,
            cancellation
        );

    public void Dispose() => _http.Dispose();

    private async Task WaitForTurnAsync(CancellationToken cancellation)
    {
        TimeSpan turn;
        lock (_pace)
        {
            _nextTurn = (_nextTurn > Now ? _nextTurn : Now) + Spacing;
            turn = _nextTurn - (Spacing * Burst);
        }

        while (true)
        {
            TimeSpan quiet;
            lock (_pace)
            {
                quiet = _quietUntil - Now;
            }

            // Asking again before the time is up earns a ban, so a refusal of one request holds back all.
            if (quiet > RateLimit.LongestWait)
            {
                throw RateLimit.Error(endpoint, quiet);
            }

            var wait = Math.Max(quiet.TotalMilliseconds, (turn - Now).TotalMilliseconds);
            if (wait <= 0)
            {
                return;
            }

            await Task.Delay((int)Math.Ceiling(wait), cancellation);
        }
    }

    private async Task<(int Status, Reply Reply)> TryAsync(ExchangeRequest request, CancellationToken cancellation)
    {
        // Not Endpoint.Below, as the endpoint's own query would spoil a signed one.
        var uri = new Uri(endpoint.Uri.GetLeftPart(UriPartial.Path).TrimEnd('/') + request.PathAndQuery);
        var response = await _http.SendAsync(
            uri,
            request.Headers ?? [],
            request.Body is { } form ? (Encoding.UTF8.GetBytes(form), "application/x-www-form-urlencoded") : null,
            cancellation
        );
        var (status, reply) = (response.Status, Reply.TryParse(response.Body, "reply") ?? new Reply(default, "JSON"));
        var pause = RateLimit.Pause(response.Headers!, reply);
        if (RateLimit.IsReached(status, reply))
        {
            lock (_pace)
            {
                _quietUntil = Now + pause is { } until && until > _quietUntil ? until : _quietUntil;
            }

            throw RateLimit.Error(endpoint, pause);
        }

        return status is >= 500 or (>= 300 and < 400) ? throw (response with { RetryAfter = pause }).ToError() : (status, reply);
    }
}
