using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace Satchel.Markets;

/// <summary>One try of a request. <paramref name="Body"/> is form-encoded.</summary>
internal sealed record ExchangeRequest(
    HttpMethod Method,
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
    private readonly HttpClient _http = Connect(endpoint);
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
                return await Transport.GuardAsync(endpoint, timeout, limit => TryAsync(request(), limit), cancellation);
            },
            changesNothing: true,
            cancellation
        );

    public void Dispose() => _http.Dispose();

    private static HttpClient Connect(Endpoint endpoint)
    {
        if (endpoint.IsWebSocket)
        {
            throw SatchelException.BadInput("bad-url", "An exchange's URL must start with http:// or https://.");
        }

        // A redirect would carry the API key's headers to another host.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.GZip,
            UseCookies = false,
            UseProxy = !endpoint.Uri.IsLoopback,
        };
        return new HttpClient(handler) { MaxResponseContentBufferSize = Transport.MaxReplyBytes, Timeout = Timeout.InfiniteTimeSpan };
    }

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

    private async Task<(int Status, Reply Reply)> TryAsync(ExchangeRequest request, CancellationToken limit)
    {
        using var message = new HttpRequestMessage(
            request.Method,
            endpoint.Uri.GetLeftPart(UriPartial.Path).TrimEnd('/') + request.PathAndQuery
        );
        message.Headers.UserAgent.ParseAdd("satchel");
        foreach (var (name, value) in request.Headers ?? [])
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        if (endpoint.BasicCredentials is { } credentials && !message.Headers.Contains("Authorization"))
        {
            message.Headers.Authorization = new AuthenticationHeaderValue("Basic", credentials);
        }

        if (request.Body is { } form)
        {
            message.Content = new ByteArrayContent(Encoding.UTF8.GetBytes(form));
            message.Content.Headers.ContentType = new MediaTypeHeaderValue("application/x-www-form-urlencoded");
        }

        using var response = await _http.SendAsync(message, limit);
        var status = (int)response.StatusCode;
        var body = await response.Content.ReadAsByteArrayAsync(limit);
        var reply = Reply.TryParse(body, "reply") ?? new Reply(default, "JSON");
        var pause = RateLimit.Pause(response.Headers, reply);
        if (RateLimit.IsReached(status, reply))
        {
            lock (_pace)
            {
                _quietUntil = Now + pause is { } until && until > _quietUntil ? until : _quietUntil;
            }

            throw RateLimit.Error(endpoint, pause);
        }

        return status is >= 500 or (>= 300 and < 400) ? throw new HttpReply(endpoint, status, body, pause).ToError() : (status, reply);
    }
}
