using System.Collections.Concurrent;
using System.Text;
using NBitcoin;

namespace Satchel.Bitcoin.Tests;

[Collection(nameof(EsploraNode))]
public class EsploraBackendTests(EsploraNode shared) : EsploraRig(shared)
{
    [Fact]
    public async Task TheGenesisAndTipAreTheNodes()
    {
        using var backend = Open();
        Assert.Equal((await Node.CallAsync("getblockhash", 0)).GetString(), await backend.GenesisAsync(Ct));
        var (tip, info) = (await Node.CallAsync("getblockheader", await Node.CallAsync("getbestblockhash")), await backend.InfoAsync(Ct));
        Assert.Equal(
            (tip.GetProperty("height").GetInt64(), tip.GetProperty("time").GetInt64()),
            (info.Height, info.Time!.Value.ToUnixTimeSeconds())
        );
    }

    [Theory]
    [InlineData("{}", null)]
    [InlineData("""{"144":2}""", null)]
    [InlineData("""{"1":90,"3":12.345,"6":4}""", 12_345L)]
    [InlineData("""{"2":9,"6":1.0070000000000001}""", 1007L)]
    [InlineData("""{"2":2.5e1}""", 25_000L)]
    [InlineData("""{"3":0.1}""", 100L)]
    public async Task FeeEstimatesAreReadExactly(string body, long? expected)
    {
        Front.FeeEstimates = body;
        using var backend = Open();
        Assert.Equal(new FeeRates(expected, 100, 100), await backend.FeeRatesAsync(Speed.Normal, Ct));
    }

    [Theory]
    [InlineData("""{"3":-1}""")]
    [InlineData("""{"3":1e300}""")]
    [InlineData("""{"3":"5"}""")]
    [InlineData("<html>")]
    public async Task ASenselessEstimateIsRefused(string body)
    {
        Front.FeeEstimates = body;
        using var backend = Open();
        await RefusedAsync("bad-reply", () => backend.FeeRatesAsync(Speed.Normal, Ct));
    }

    [Theory]
    [InlineData(203, "/v1/fees/precise", 750L)]
    [InlineData(404, "/v1/fees/precise", 750L)]
    [InlineData(404, "/v1/fees/recommended", 750L)]
    [InlineData(203, "", 4000L)]
    [InlineData(404, "", null)]
    public async Task WhereEsplorasEstimatesAreDeprecatedOrGoneMempoolsOwnAreAsked(int status, string route, long? expected)
    {
        Answer(path =>
            path == "/fee-estimates" ? new Response(status, """{"3":4,"warning":"deprecated"}""")
            : path == route ? new Response(200, """{"fastestFee":1.5,"halfHourFee":0.75,"hourFee":0.3,"minimumFee":0.1}""")
            : null
        );
        using var backend = Open();
        Assert.Equal(expected, (await backend.FeeRatesAsync(Speed.Normal, Ct)).Estimate);
    }

    [Fact]
    public async Task AnErrorsWordsAreReadUnderAnyStatus()
    {
        using var backend = Open();
        var payment = Pay(FreshCoin(), Own(0), 5000);
        Answer(_ => new Response(500, """sendrawtransaction RPC error: {"code":-26,"message":"min relay fee not met"}"""));
        Assert.Equal("fee-too-low", (await backend.SubmitAsync(payment, Ct)).Refusal?.Code);
        Answer(_ => new Response(400, """sendrawtransaction RPC error: {"code":-26,"message":"a new rule"}"""));
        Assert.EndsWith("transaction: a new rule.", await RefusedAsync("node-error", () => backend.SubmitAsync(payment, Ct)));
        Answer(_ => new Response(403, """{"error":"Not in your plan"}"""));
        Assert.Contains("Not in your plan", await RefusedAsync("unauthorized", () => backend.HeightAsync(Ct)));
    }

    [Fact]
    public async Task OnlyTheNodesFinalWordIsARefusal()
    {
        using var backend = Open();
        var coin = FreshCoin();
        async Task<string?> SubmitAsync(long value, long fee) =>
            (await backend.SubmitAsync(Pay(coin, Own(0), value, fee), Ct)).Refusal?.Code;
        Assert.Equal("fee-too-low", await SubmitAsync(5000, 0));
        Assert.Equal("dust", await SubmitAsync(1, 1000));
        Assert.Null(await SubmitAsync(5000, 1000));
        Assert.Null(await SubmitAsync(5000, 1000));
        Assert.Equal("replacement-underpriced", await SubmitAsync(6000, 1000));
        await Node.MineAsync();
        Assert.Null(await SubmitAsync(5000, 1000));
        await RefusedAsync("node-error", () => SubmitAsync(6000, 9000));
        Answer(_ => new Response(200, uint256.One.ToString()));
        await RefusedAsync("bad-reply", () => SubmitAsync(5000, 1000));

        var before = Server.Requests.Count;
        Intercept = (_, _) => Task.FromResult<Response?>(new Response(502, "dust"));
        await RefusedAsync("server-error", () => SubmitAsync(5000, 1000));
        Assert.Equal(before + 1, Server.Requests.Count);
    }

    [Fact]
    public async Task AFateIsTheTransactionItselfOrARivalInABlock()
    {
        using var backend = Open();
        var coin = FreshCoin();
        var (first, rival) = (Pay(coin, Own(0), 5000), Pay(coin, Own(1), 5000, fee: 3000));
        Assert.Null(await backend.FateAsync(first, null, Ct));
        Assert.Null(await backend.FindAsync(first.GetHash(), Ct));
        await SendAsync(first);
        Assert.True(await backend.FateAsync(first, null, Ct) is { Height: null, Fee: 1000 });
        var block = (await Node.MineAsync())[0];
        var height = (await Node.CallAsync("getblockcount")).GetInt64();
        Assert.Equal(height, (await backend.FateAsync(first, null, Ct))!.Height);

        await Node.CallAsync("invalidateblock", block);
        await SendAsync(rival);
        Assert.Null(await backend.FateAsync(first, null, Ct));
        await Node.MineAsync();
        var fate = await backend.FateAsync(first, null, Ct);
        Assert.Equal((rival.GetHash(), height, 3000), (fate!.Transaction.GetHash(), fate.Height, fate.Fee));

        var unrelated = await FundAsync(Own(2), 5000);
        Rewrite(path => path.Contains("/outspend/"), spend => spend["txid"] = unrelated.GetHash().ToString());
        await RefusedAsync("bad-reply", () => backend.FateAsync(first, null, Ct));
    }

    [Fact]
    public async Task ARateLimitIsWaitedOutWithFewRequestsInFlight()
    {
        await SendManyAsync(10, Own(0));
        var (seen, crowds, inFlight) = (new ConcurrentDictionary<string, bool>(), new ConcurrentBag<int>(), 0);
        Intercept = async (request, pass) =>
        {
            crowds.Add(Interlocked.Increment(ref inFlight));
            var response = seen.TryAdd(request.Path, true) ? new Response(429, "", "Retry-After: 0\r\n") : await pass();
            Interlocked.Decrement(ref inFlight);
            return response;
        };
        Assert.Equal(100_000, (await SyncAsync()).Pending);
        Assert.InRange(crowds.Max(), 1, 4);

        using var closed = new EsploraFront(Node) { RateLimit = 0 };
        using var slow = LocalServer.Proxy(closed.Url, async (_, pass) => await pass() with { Headers = "Retry-After: 600\r\n" });
        Assert.Contains("600 seconds", await RefusedAsync("rate-limited", () => SyncAsync(slow.Url)));
    }

    [Fact]
    public async Task ADamagedAnswerIsAnErrorOrHarmless()
    {
        await FundAsync(Own(0), 5000);
        await Node.MineAsync();
        var answers = new ConcurrentDictionary<string, Response>();
        Intercept = async (request, pass) => answers[request.Path] = await pass();
        await SyncAsync();
        var history = answers.Keys.Single(path => path.EndsWith("/txs", StringComparison.Ordinal));
        var refused = 0;
        foreach (var path in answers.Keys.Where(path => history.StartsWith(path, StringComparison.Ordinal) || !path.Contains("/address/")))
        {
            // Hashes and times differ from run to run, but the places of the damage do not.
            foreach (var damaged in Seeded.Mutations(Encoding.UTF8.GetBytes(answers[path].Body)).Take(8))
            {
                File.Delete(CacheFile);
                Answer(asked => asked == path ? new Response(200, Encoding.UTF8.GetString(damaged)) : answers.GetValueOrDefault(asked));
                var error = await Record.ExceptionAsync(async () => Assert.Equal(5000, Assert.Single((await SyncAsync()).Unspent).Value));
                Assert.True(error is null or SatchelException, $"{path}: {error}");
                refused += error is null ? 0 : 1;
            }
        }

        Assert.True(refused > 0);
    }
}
