using System.Net;
using System.Net.Http.Headers;

namespace Satchel.Core;

/// <summary>An HTTP reply, whatever its status.</summary>
internal sealed record HttpReply(Endpoint Endpoint, int Status, byte[] Body, TimeSpan? RetryAfter)
{
    /// <summary>Null for a refused WebSocket handshake.</summary>
    public HttpResponseHeaders? Headers { get; init; }

    /// <summary>The error for a reply that the caller has no better reading of.</summary>
    public EndpointException ToError() =>
        Status switch
        {
            429 => new("rate-limited", $"{Endpoint} is limiting requests (HTTP 429). Wait{Pause}, or use another --url.")
            {
                RetryAfter = RetryAfter,
            },
            401 or 403 => new("unauthorized", $"{Endpoint} refuses access (HTTP {Status}). Check the user, password or API key in the URL.")
            {
                IsBarred = true,
            },
            410 => new("bad-reply", $"{Endpoint} no longer offers this (HTTP 410). Use another --url.") { IsBarred = true },
            >= 500 => new("server-error", $"{Endpoint} has trouble of its own (HTTP {Status}). Try again, or use another --url.")
            {
                RetryAfter = RetryAfter,
            },
            >= 300 and < 400 => new(
                "bad-reply",
                $"{Endpoint} redirects elsewhere (HTTP {Status}), and Satchel does not follow. Give the final URL."
            ),
            _ => EndpointException.BadReply(
                $"{Endpoint} answered HTTP {Status} with {(Body.Length == 0 ? "nothing" : "something unexpected")}"
            ),
        };

    private string Pause => RetryAfter is { } pause ? $" {pause.TotalSeconds:0} seconds" : "";
}

/// <summary>HTTP requests to one endpoint. The limits on time and size cover the whole reply, once it is unpacked.</summary>
internal sealed class HttpChannel(Endpoint endpoint, TimeSpan timeout, bool compressed) : IDisposable
{
    private readonly HttpClient _http = new(HandlerFor(endpoint, compressed))
    {
        MaxResponseContentBufferSize = Transport.MaxReplyBytes,
        Timeout = Timeout.InfiniteTimeSpan,
    };

    public HttpChannel(Endpoint endpoint, TimeSpan timeout)
        : this(endpoint, timeout, compressed: !endpoint.Uri.IsLoopback) { }

    /// <summary>Sends one request, once: a GET, or a POST if there is a body. <paramref name="path"/> is added to the endpoint's own.</summary>
    public Task<HttpReply> SendAsync(string path, (byte[] Bytes, string Type)? body, CancellationToken cancellation) =>
        SendAsync(path, body, keepAlive: true, cancellation);

    public Task<HttpReply> SendAsync(string path, (byte[] Bytes, string Type)? body, bool keepAlive, CancellationToken cancellation) =>
        SendAsync(endpoint.Below(path), keepAlive ? [] : [("Connection", "close")], body, cancellation);

    /// <summary>An <c>Authorization</c> among the headers takes the place of the endpoint's credentials.</summary>
    public Task<HttpReply> SendAsync(
        Uri uri,
        IReadOnlyList<(string Name, string Value)> headers,
        (byte[] Bytes, string Type)? body,
        CancellationToken cancellation
    ) =>
        Transport.GuardAsync(
            endpoint,
            timeout,
            async limit =>
            {
                using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, uri);
                request.Headers.TryAddWithoutValidation("User-Agent", "satchel");
                foreach (var (name, value) in headers)
                {
                    request.Headers.TryAddWithoutValidation(name, value);
                }

                if (endpoint.BasicCredentials is { } credentials && !request.Headers.Contains("Authorization"))
                {
                    request.Headers.Authorization = new AuthenticationHeaderValue("Basic", credentials);
                }

                if (body is var (bytes, type))
                {
                    request.Content = new ByteArrayContent(bytes) { Headers = { ContentType = new MediaTypeHeaderValue(type) } };
                }

                using var response = await _http.SendAsync(request, limit);
                var pause = response.Headers.RetryAfter?.Delta ?? (response.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow);
                return new HttpReply(
                    endpoint,
                    (int)response.StatusCode,
                    await response.Content.ReadAsByteArrayAsync(limit),
                    pause < TimeSpan.Zero ? null : pause
                )
                {
                    Headers = response.Headers,
                };
            },
            cancellation
        );

    public void Dispose() => _http.Dispose();

    private static SocketsHttpHandler HandlerFor(Endpoint endpoint, bool compressed)
    {
        var handler = Dialing.HttpHandler(endpoint);
        handler.AutomaticDecompression = compressed ? DecompressionMethods.GZip : DecompressionMethods.None;
        return handler;
    }
}
