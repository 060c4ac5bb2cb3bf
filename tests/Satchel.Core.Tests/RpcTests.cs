using System.Text;

namespace Satchel.Core.Tests;

public sealed class RpcTests
{
    [Theory]
    [InlineData("https://me:hunter22@node.example/v3/abcdef123?key=zzzzzz9", "https://node.example/…")]
    [InlineData("esplora+http://u:p@127.0.0.1:3000", "esplora+http://127.0.0.1:3000")]
    public void AnEndpointPrintsWithoutCredentials(string url, string shown) => Assert.Equal(shown, Endpoint.Parse(url).ToString());

    [Fact]
    public void NoUrlCrashesTheParser() =>
        Seeded
            .Mutations("esplora+https://u:p%40@[::1]:80/a?b=c"u8.ToArray())
            .NeverCrashes(url => Endpoint.Parse(Encoding.Latin1.GetString(url)).ToString());

    [Theory]
    [InlineData(200, "", "bad-reply")]
    [InlineData(200, "<html>hello</html>", "bad-reply")]
    [InlineData(200, "{\"id\":99,\"result\":1}", "bad-reply")]
    [InlineData(200, "{\"id\":1}", "bad-reply")]
    [InlineData(200, "{\"id\":1,\"error\":7}", "bad-reply")]
    [InlineData(200, "{\"id\":1,\"result\":1,\"\\ud800aaaa\":1}", "bad-reply")]
    [InlineData(404, "{\"id\":1,\"result\":1}", "bad-reply")]
    [InlineData(500, "{\"id\":1,\"result\":null}", "server-error")]
    [InlineData(302, "", "bad-reply")]
    [InlineData(401, "", "unauthorized")]
    [InlineData(429, "{\"id\":1,\"error\":{\"code\":1,\"message\":\"slow\"}}", "rate-limited")]
    [InlineData(502, "Bad gateway", "server-error")]
    [InlineData(400, "{\"id\":1,\"error\":{\"code\":-32600,\"message\":\"range\"}}", "node-error")]
    [InlineData(500, "{\"id\":1,\"result\":null,\"error\":{\"code\":-26,\"message\":\"dust\"}}", "node-error")]
    public async Task EachBadAnswerHasItsName(int status, string body, string code)
    {
        using var server = new LocalServer(_ => new Response(status, body, status == 429 ? "Retry-After: 600\r\n" : ""));
        using var rpc = Client(server.Url);

        await RefusedAsync(code, () => rpc.CallOnceAsync("m", [], Ct));

        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task ReadsAreRetriedWithinBounds()
    {
        var failures = 3;
        using var server = new LocalServer(request =>
            failures-- > 0 ? new Response(429, "", "Retry-After: 0\r\n") : request.Result(ulong.MaxValue)
        );
        using var rpc = Client(server.Url);

        Assert.Equal(ulong.MaxValue, (await rpc.CallAsync("m", [], Ct)).Count);
        failures = 99;
        await RefusedAsync("rate-limited", () => rpc.CallAsync("m", [], Ct));
        Assert.Equal(8, server.Requests.Count);
    }

    [Fact]
    public async Task AServerThatStallsOrFloodsIsCutOff()
    {
        using var stalls = new LocalServer(_ => new TaskCompletionSource<Response?>().Task);
        using var floods = new LocalServer(_ => new Response(200, new string(' ', Transport.MaxReplyBytes + 1)));
        using var impatient = new RpcClient(Endpoint.Parse(stalls.Url), TimeSpan.FromMilliseconds(50));
        using var rpc = Client(floods.Url);

        await RefusedAsync("timeout", () => impatient.CallAsync("m", [], Ct));
        await RefusedAsync("reply-too-large", () => rpc.CallAsync("m", [], Ct));
    }

    [Theory]
    [InlineData("http")]
    [InlineData("ws")]
    public async Task ErrorsNeverHoldTheApiKey(string scheme)
    {
        using var server = new LocalServer(request =>
            request.Verb == "GET" ? new Response(404, "") : request.Error(1, $"bad key in {request.Path}")
        );
        using var rpc = Client(server.Url.Replace("http", scheme) + "/v3/s3cret-key");

        var error = await Assert.ThrowsAnyAsync<SatchelException>(() => rpc.CallAsync("m", [], Ct));

        Assert.DoesNotContain("s3cret", error.ToString());
    }

    [Fact]
    public void NoReplyCrashesItsReader() =>
        Seeded
            .Mutations("""{"a":[{"b":"\ud83d\udd11","c":12,"d":true}]}"""u8.ToArray())
            .NeverCrashes(json =>
            {
                foreach (var item in Reply.TryParse(json, "m")?["a"].Items ?? [])
                {
                    _ = (item["b"].Text, item["c"].Integer, item["d"].Flag);
                }
            });

    private static RpcClient Client(string url) => new(Endpoint.Parse(url), TimeSpan.FromMinutes(1));
}
