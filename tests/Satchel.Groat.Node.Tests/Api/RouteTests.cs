using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace Satchel.Groat.Node.Tests;

public sealed class RouteTests
{
    [Fact]
    public async Task StatusAccountsPoolAndMetricsFollowAPaymentIntoItsBlock()
    {
        await using var served = await ServedNode.StartAsync();
        var (payment, payer) = (served.Pay(1_500_000, 0), $"/v1/accounts/{TestChain.Id(1)}");
        var (status, result) = await served.SendAsync("/v1/payments", $$"""{"raw":"{{Hex.Encode(payment.Bytes)}}"}""");

        Assert.Equal((200, $"{payment.Id} accepted"), (status, result.At("id status")));
        Assert.Equal($"0 {served.Node.Genesis.Hash} 0 1", (await served.GetAsync("/v1/status")).At("height tip peers pending"));
        Assert.Equal("10 0 -1.500001 1", (await served.GetAsync(payer)).At("balance nonce pending nextNonce"));
        Assert.Equal($"1 {payment.Id} pending", (await served.GetAsync("/v1/pool")).At("count payments.0.id payments.0.status"));

        var block = served.Mine();
        served.Mine();

        Assert.Equal("8.499999 1 0", (await served.GetAsync(payer)).At("balance nonce pending"));
        Assert.Equal("8.499999 1", (await served.GetAsync(payer + "?confirmations=2")).At("balance nonce"));
        Assert.Equal("10 0", (await served.GetAsync(payer + "?confirmations=3")).At("balance nonce"));
        Assert.Equal(
            "1.5 0.000001 1 2",
            (await served.GetAsync($"/v1/payments/{payment.Id}")).At("amount fee block.height block.confirmations")
        );
        Assert.Equal($"1 {payment.Id}", (await served.GetAsync($"/v1/blocks/{block.Hash}")).At("header.height payments.0"));
        Assert.Equal($"2 {block.Hash} 1", (await served.GetAsync("/v1/blocks?limit=2")).At("blocks.0.height blocks.1.hash next"));
        Assert.Equal("0 ", (await served.GetAsync("/v1/blocks?before=1")).At("blocks.0.height next"));
        Assert.Contains("# TYPE groat_height gauge\ngroat_height 2\n", await served.Http.GetStringAsync("/metrics", Ct));
    }

    [Fact]
    public async Task EachPaymentOfABatchGetsItsOwnResult()
    {
        await using var served = await ServedNode.StartAsync();
        var (good, dear) = (Hex.Encode(served.Pay(1, 0).Bytes), Hex.Encode(served.Pay(20_000_000, 1).Bytes));

        var (_, reply) = await served.SendAsync("/v1/payments/batch", $$"""{"payments":["{{good}}","zz",null,"{{good}}","{{dear}}"]}""");

        Assert.Equal(
            "accepted bad-transaction bad-transaction known insufficient-funds",
            reply.At("results.0.status results.1.error.code results.2.error.code results.3.status results.4.error.code")
        );
        Assert.Equal((422, "insufficient-funds"), await served.ErrorAsync("/v1/payments", $$"""{"raw":"{{dear}}"}"""));
    }

    [Fact]
    public async Task BadRequestsGetAnErrorWithACode()
    {
        await using var served = await ServedNode.StartAsync();
        var account = $"/v1/accounts/{TestChain.Id(1)}";
        (int, string, string, string?)[] cases =
        [
            (404, "unknown-route", "/v1/nothing", null),
            (405, "bad-method", "/v1/status", "{}"),
            (400, "bad-address", "/v1/accounts/groat1abc", null),
            (400, "bad-request", account + "/history?limit=201", null),
            (400, "bad-request", account + "/history?before=1", null),
            (400, "bad-request", account + "?confirmations=21", null),
            (400, "bad-request", "/v1/blocks/-1", null),
            (404, "not-found", "/v1/blocks/1", null),
            (404, "not-found", $"/v1/payments/{default(Hash)}/proof", null),
            (400, "bad-hex", "/v1/payments/xyz", null),
            (400, "bad-request", "/v1/payments", "{}"),
            (400, "bad-request", "/v1/payments", """{"raw":null}"""),
            (400, "bad-transaction", "/v1/payments", """{"raw":"01"}"""),
            (413, "too-large", "/v1/payments", new string(' ', 4097)),
            (413, "too-large", "/v1/payments/batch", new string(' ', (5 << 20) + 1)),
            (413, "too-large", "/v1/payments/batch", JsonSerializer.Serialize(new { payments = new string[16_385] })),
        ];
        foreach (var (status, code, path, body) in cases)
        {
            Assert.Equal((path, (status, code)), (path, await served.ErrorAsync(path, body)));
        }

        Assert.Equal((415, "bad-content-type"), await served.ErrorAsync("/v1/payments", "{}", type: "text/html"));
        Assert.Equal((400, "bad-request"), await served.ErrorAsync("/v1/payments/batch", "abc", type: "application/octet-stream"));
    }

    [Fact]
    public async Task NoMangledBodyMakesTheNodeFail()
    {
        await using var served = await ServedNode.StartAsync();
        var valid = JsonSerializer.SerializeToUtf8Bytes(new { payments = new[] { Hex.Encode(served.Pay(1, 0).Bytes) } });
        foreach (var bytes in Seeded.Mutations(valid).Take(300))
        {
            using var content = new ByteArrayContent(bytes) { Headers = { ContentType = new("application/json") } };
            using var response = await served.Http.PostAsync("/v1/payments/batch", content, Ct);
            Assert.True(response.StatusCode is HttpStatusCode.OK or HttpStatusCode.BadRequest, Hex.Encode(bytes));
        }
    }

    [Fact]
    public async Task ControlNeedsTheToken()
    {
        await using var served = await ServedNode.StartAsync();
        var (token, on) = (served.Running.Token, $$"""{"on":true,"address":"{{TestChain.Id(3)}}","threads":1}""");
        foreach (var route in "miner connect disconnect".Split(' '))
        {
            foreach (var wrong in new[] { null, token[..^1], token + "0" })
            {
                Assert.Equal((401, "unauthorized"), await served.ErrorAsync($"/v1/control/{route}", on, wrong));
            }
        }

        Assert.Null(served.Running.Miner.Miner);
        Assert.Equal((400, "bad-request"), await served.ErrorAsync("/v1/control/miner", """{"on":true}""", token));
        await served.SendAsync("/v1/control/miner", on, token);
        await UntilAsync("it mines", async () => (await served.GetAsync($"/v1/accounts/{TestChain.Id(3)}")).At("balance") != "0");
        await served.SendAsync("/v1/control/miner", """{"on":false}""", token);
        Assert.Null(served.Running.Miner.Miner);
    }

    [Fact]
    public async Task ControlConnectsAndDisconnectsAPeer()
    {
        await using var served = await ServedNode.StartAsync();
        using var folder = new TempFolder();
        await using var other = await RunningNode.StartAsync(new NodeOptions(folder.Path) { Genesis = served.Node.Genesis }, Ct);
        var (token, peer) = (served.Running.Token, $$"""{"address":"{{other.Peers.Listening}}"}""");

        Assert.Equal(400, (await served.SendAsync("/v1/control/connect", """{"address":"127.0.0.1:99999"}""", token)).Status);
        await served.SendAsync("/v1/control/connect", peer, token);
        await UntilAsync("it connects", async () => (await served.GetAsync("/v1/peers")).At("peers").Contains($"{other.Peers.Listening}"));
        await served.SendAsync("/v1/control/disconnect", peer, token);
        await UntilAsync("it disconnects", async () => (await served.GetAsync("/v1/status")).At("peers") == "0");
    }

    [Fact]
    public async Task EventsTellOfTheTipAndOfPayments()
    {
        await using var served = await ServedNode.StartAsync();
        await using var stream = await served.Http.GetStreamAsync("/v1/events", Ct);
        var block = served.Mine(served.Pay(1, 0));

        var events = await SseParser
            .Create(stream)
            .EnumerateAsync(Ct)
            .Take(3)
            .Select(item => $"{item.EventType} {JsonElement.Parse(item.Data).At(item.EventType == "block" ? "hash" : "ids.0")}")
            .ToListAsync(Ct);

        Assert.Equal([$"block {served.Node.Genesis.Hash}", $"payments {block.Payments[0].Id}", $"block {block.Hash}"], events);
    }

    [Fact]
    public async Task ListenersAreLimitedAndOneThatLeavesMakesRoom()
    {
        await using var served = await ServedNode.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 });
        Task<HttpResponseMessage> ListenAsync() => http.GetAsync(served.Url + "/v1/events", HttpCompletionOption.ResponseHeadersRead, Ct);
        var listeners = await Task.WhenAll(Enumerable.Range(0, 64).Select(_ => ListenAsync()));

        Assert.Equal((503, "busy"), await served.ErrorAsync("/v1/events", null));
        listeners[0].Dispose();
        await UntilAsync("there is room", async () => (await ListenAsync()).IsSuccessStatusCode);
    }

    [Fact]
    public async Task OpenApiAndTheManualListTheSameRoutes()
    {
        await using var served = await ServedNode.StartAsync();
        var document = await served.GetAsync("/v1/openapi.json");
        var described = document
            .GetProperty("paths")
            .EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject().Select(method => $"{method.Name.ToUpperInvariant()} {path.Name}"));
        var documented = File.ReadLines(Path.Combine(RepositoryRoot, "docs", "groat-api.md"))
            .Where(line => line.StartsWith("| `GET", StringComparison.Ordinal) || line.StartsWith("| `POST", StringComparison.Ordinal))
            .Select(line => line.Split('`')[1]);

        Assert.Equal(documented.Order(), described.Order());
        Assert.Equal("string", document.At("components.schemas.AccountReply.properties.balance.type"));
    }
}
