using System.Text;
using System.Text.Json;

namespace Satchel.Testing;

/// <summary>The tests' own way to ask a peer, which shares no code with the product's.</summary>
public static class JsonRpc
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public static async Task<JsonElement> CallAsync(string url, string method, params object?[] parameters)
    {
        var body = JsonSerializer.Serialize(
            new
            {
                jsonrpc = "2.0",
                id = 1,
                method,
                @params = parameters,
            }
        );
        var reply = JsonElement.Parse((await SendAsync(url, new Request("POST", "/", new Dictionary<string, string>(), body))).Body);
        Assert.False(reply.TryGetProperty("error", out var error) && error.ValueKind != JsonValueKind.Null, $"{method}: {reply}");
        return reply.GetProperty("result");
    }

    /// <summary>Sends a request to a peer, with the URL's user and password if it has them.</summary>
    public static async Task<Response> SendAsync(string url, Request original)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(original.Verb), url.TrimEnd('/') + original.Path);
        request.Content = original.Verb == "GET" ? null : new StringContent(original.Body, Encoding.UTF8, "application/json");
        if (new Uri(url).UserInfo is { Length: > 0 } credentials)
        {
            request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials)));
        }

        using var response = await Http.SendAsync(request);
        return new Response((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
