namespace Satchel.Groat;

/// <summary>Requests to the routes under a node's <c>/v1</c>.</summary>
internal sealed class ApiChannel(Endpoint endpoint, TimeSpan timeout) : IDisposable
{
    private const int Refused = 422;

    private readonly HttpChannel _http = endpoint is { IsWebSocket: false, Flavour: null }
        ? new HttpChannel(endpoint, timeout)
        : throw SatchelException.BadInput("bad-url", "The URL of a Groat node starts with http:// or https://. Check --url.");

    public async Task<Reply> GetAsync(string route, CancellationToken cancellation) =>
        await FindAsync(route, cancellation) ?? throw EndpointException.BadReply($"it has no {route}");

    /// <summary>Null only if the node itself says that there is no such thing. A proxy's 404 proves nothing about a payment.</summary>
    public Task<Reply?> FindAsync(string route, CancellationToken cancellation) => SendAsync(route, null, cancellation);

    public async Task<Reply> PostAsync(string route, byte[] body, string type, CancellationToken cancellation) =>
        await SendAsync(route, (body, type), cancellation) ?? throw EndpointException.BadReply($"it has no {route}");

    public void Dispose() => _http.Dispose();

    private Task<Reply?> SendAsync(string route, (byte[], string)? body, CancellationToken cancellation) =>
        Transport.RetryAsync(
            async () =>
            {
                var reply = await _http.SendAsync($"/v1/{route}", body, cancellation);
                var json = reply.Status is 200 or 404 or Refused ? Reply.TryParse(reply.Body, route.Split('/')[0]) : null;
                return json is null ? throw reply.ToError()
                    : reply.Status == 200 || (reply.Status == Refused && body is not null) ? json
                    : reply.Status == 404 && json.Value["error"].OrNull?["code"].Text == "not-found" ? null
                    : throw reply.ToError();
            },
            changesNothing: body is null,
            cancellation
        );
}
