using System.Text.Json;

namespace Satchel.Testing;

/// <summary>A front that plays a provider or a client program before a real JSON-RPC node: it changes the answers that its profile names.</summary>
public abstract class HostedNode : IDisposable
{
    private readonly LocalServer _server;

    protected HostedNode(string peer, string profile)
    {
        (Peer, Profile) = (peer, profile);
        _server = new LocalServer(ServeAsync);
    }

    public string Url => _server.Url;

    public IReadOnlyCollection<Request> Requests => _server.Requests;

    protected string Peer { get; }

    protected string Profile { get; }

    public void Dispose()
    {
        _server.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Null passes the call on.</summary>
    protected abstract Task<Response?> AnswerAsync(Request request);

    /// <summary>The answer to a batch that is refused whole; null if it is served.</summary>
    protected virtual Response? RefuseBatch(int calls) => null;

    protected Task<Response> PassAsync(Request request) => JsonRpc.SendAsync(Peer, request);

    private async Task<Response?> ServeAsync(Request request)
    {
        if (!request.Body.StartsWith('['))
        {
            return await AnswerAsync(request) ?? await PassAsync(request);
        }

        var calls = JsonElement.Parse(request.Body).EnumerateArray().ToList();
        if (RefuseBatch(calls.Count) is { } refusal)
        {
            return refusal;
        }

        List<string> answers = [];
        foreach (var call in calls)
        {
            answers.Add((await ServeAsync(request with { Body = call.GetRawText() }))!.Body);
        }

        return new Response(200, $"[{string.Join(',', answers)}]");
    }
}
