using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using NBitcoin;

namespace Satchel.Bitcoin.Tests;

/// <summary>Each kind of misbehaviour at each kind of call that the two backends make.</summary>
[Collection(nameof(EsploraNode))]
public class FaultyBackendTests(EsploraNode shared) : EsploraRig(shared)
{
    private const string Stall = "stall";
    private const string NoWait = "Retry-After: 0\r\n";

    private static readonly Dictionary<string, Func<Request, Response?>> Faults = new()
    {
        ["500"] = _ => new(500, "trouble", NoWait),
        ["429"] = _ => new(429, "", "Retry-After: 600\r\n"),
        ["empty"] = _ => new(200, ""),
        ["error"] = request => InRpc(request, "error", """{"code":-1,"message":"no"}""") ?? new(400, "no"),
        ["null"] = request => Result(request, "null"),
        ["{}"] = request => Result(request, "{}"),
        ["[]"] = request => Result(request, "[]"),
        ["[null]"] = request => Result(request, "[null]"),
        ["number"] = request => Result(request, "-1"),
        ["text"] = request => Result(request, "\"00\""),
        [Stall] = _ => null,
    };

    [Theory]
    [InlineData("http://u:p@")]
    [InlineData("esplora+http://")]
    public async Task AFaultIsAnErrorOrHarmless(string scheme)
    {
        Front.FeeEstimates = """{"3":2}""";
        var funding = await FundAsync(Own(0), 500_000);
        await Node.MineAsync();
        var waiting = await FundAsync(Own(0), 7000);
        var unsent = Pay(new NBitcoin.Coin(funding, 0), Own(1), 6000);
        var address = ScriptAddress.Of(CoreRig.Regtest, Own(0).ToBytes())!.Value;

        // Answers are replayed, which spares the node: a new client numbers its calls as the last one did.
        var answers = new ConcurrentDictionary<string, Response>();
        var (broken, fault) = ("", "");
        using var server = LocalServer.Proxy(scheme.Contains('+') ? Front.Url : Node.Url, async (request, pass) => KindOf(request) != broken
                ? answers.GetValueOrDefault(request.Path + request.Body) ?? (answers[request.Path + request.Body] = await pass())
            : fault == Stall ? await new TaskCompletionSource<Response?>().Task
            : Faults[fault](request));
        await UseAsync();
        var kinds = server.Requests.Select(KindOf).Distinct().ToList();
        Assert.InRange(kinds.Count, 10, 30);

        foreach (var name in Faults.Keys)
        {
            var refused = 0;
            foreach (var kind in kinds)
            {
                (broken, fault) = (kind, name);
                var error = await Record.ExceptionAsync(UseAsync);
                Assert.True(error is null or SatchelException, $"{name} at {kind}: {error}");
                Assert.True(
                    name is not ("429" or Stall) || error is EndpointException { Code: "rate-limited" or "timeout" },
                    $"{name} at {kind}"
                );
                refused += error is null ? 0 : 1;
            }

            Assert.True(refused > kinds.Count / 2, name);
        }

        async Task UseAsync()
        {
            using var data = new TempFolder();
            var connection = new Connection(CoreRig.Regtest, Endpoint.Parse(server.Url.Replace("http://", scheme)), data.Path)
            {
                Timeout = TimeSpan.FromMilliseconds(fault == Stall ? 30 : 60_000),
            };
            await using var client = await BitcoinClient.ConnectAsync(connection, Ct);
            await client.InfoAsync(Ct);
            Assert.Null((await client.SubmitAsync(Signed(waiting), Ct)).Refusal);
            Assert.Equal(PaymentState.Unknown, (await client.TrackAsync(Signed(unsent), Ct)).State);
            Assert.Equal(PaymentState.Pending, (await client.TrackAsync(Signed(waiting), Ct)).State);
            Assert.Equal(PaymentState.Confirmed, (await client.FindAsync(funding.GetHash().ToString(), [], Ct))!.Transfer.Standing.State);
            Assert.Equal(500_000, (await client.BalanceAsync(address, CoreRig.Regtest.Coin, Ct)).Confirmed.Units);
        }
    }

    [Theory]
    [InlineData("http://u:p@")]
    [InlineData("esplora+http://")]
    public async Task AServerOfAnotherChainIsRefused(string scheme)
    {
        var url = Endpoint.Parse(scheme + new Uri(scheme.Contains('+') ? Front.Url : Node.Url).Authority);
        using var data = new TempFolder();
        await RefusedAsync("wrong-network", () => BitcoinClient.ConnectAsync(new(new BitcoinChain().Networks[0], url, data.Path), Ct));
    }

    private static SignedTransaction Signed(Transaction transaction) => TransactionEffect.Read(CoreRig.Regtest, transaction.ToHex());

    /// <summary>The method, or the route without its ids and addresses.</summary>
    private static string KindOf(Request request) =>
        request.Body.StartsWith('[')
            ? "batch of " + CoreRig.MethodsOf(request)[0]
            : string.Join('/', request.Method.Split('/').Select(part => part.Length < 32 ? part : "*"));

    private static Response Result(Request request, string json) => InRpc(request, "result", json) ?? new(200, json);

    private static Response? InRpc(Request request, string member, string json)
    {
        string To(JsonNode? call) => $$"""{"id":{{call!["id"]}},"{{member}}":{{json}}}""";
        return request.Path != "/" ? null
            : JsonNode.Parse(request.Body) is JsonArray calls ? new(200, $"[{string.Join(',', calls.Select(To))}]")
            : new(200, To(JsonNode.Parse(request.Body)));
    }
}
