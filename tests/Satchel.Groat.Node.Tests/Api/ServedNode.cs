using System.Text;
using System.Text.Json;
using Satchel.Keys;

namespace Satchel.Groat.Node.Tests;

/// <summary>A node that holds a home's folder, and mines only when told to. Account 1 starts with ten groats.</summary>
internal sealed class ServedNode(Home home, RunningNode running) : IAsyncDisposable
{
    public Home Home => home;

    public RunningNode Running => running;

    public FullNode Node => running.Node;

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = running.Api.Url };

    public string Url => running.Api.Url.GetLeftPart(UriPartial.Authority);

    public static async Task<ServedNode> StartAsync(bool faucet = false)
    {
        var (home, settings) = (new Home(), EmbeddedGroat.NewGenesis(TimeProvider.System).Settings);
        settings = settings with { BlockTime = 100, Grants = [new Grant(TestChain.Id(1), 10_000_000), .. faucet ? settings.Grants : []] };
        var options = new NodeOptions(home.Connection.DataFolder) { Genesis = new Genesis(settings) };
        return new ServedNode(home, await RunningNode.StartAsync(options, Ct));
    }

    public Task<HttpGateway> GatewayAsync(string? url = null) =>
        HttpGateway.OpenAsync(Endpoint.Parse(url ?? Url), TimeSpan.FromMinutes(1), Ct);

    /// <summary>From account 1 to account 2.</summary>
    public Payment Pay(ulong amount, ulong nonce, ulong fee = 1) =>
        Payment.Sign(
            PaymentTerms.Create(Ed25519.PublicKey(Home.Key(1)), TestChain.Id(2), amount, fee, nonce),
            Node.Genesis.Hash,
            Home.Key(1)
        );

    /// <summary>Submits the payments, and mines the pool for account 9.</summary>
    public Block Mine(params Payment[] payments)
    {
        Assert.All(Node.Submit(payments), admission => Assert.True(admission.IsNew));
        var template = Node.Use(state => state.Template(TestChain.Id(9)));
        var block = new Block(Miner.Solve(template.Header, Ct), template.Payments);
        Assert.Equal(Fate.Best, Node.Add(block).Fate);
        return block;
    }

    public async Task<JsonElement> GetAsync(string path) => JsonElement.Parse(await Http.GetStringAsync(path, Ct));

    public async Task<(int Status, JsonElement Json)> SendAsync(
        string path,
        string? body,
        string? token = null,
        string type = "application/json"
    )
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path);
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, type);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        request.Headers.ExpectContinue = body?.Length > 100_000;
        using var response = await Http.SendAsync(request, Ct);
        return ((int)response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync(Ct)));
    }

    public async Task<(int, string)> ErrorAsync(string path, string? body, string? token = null, string type = "application/json")
    {
        var (status, json) = await SendAsync(path, body, token, type);
        Assert.EndsWith(".", json.At("error.message"));
        return (status, json.At("error.code"));
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await running.DisposeAsync();
        home.Dispose();
    }
}

internal static class JsonPaths
{
    /// <summary>The values at paths such as <c>blocks.0.height</c>, with a space between paths and between values.</summary>
    public static string At(this JsonElement json, string paths) =>
        string.Join(
            ' ',
            paths
                .Split(' ')
                .Select(path =>
                    path.Split('.')
                        .Aggregate(json, (part, step) => int.TryParse(step, out var index) ? part[index] : part.GetProperty(step))
                )
        );
}
