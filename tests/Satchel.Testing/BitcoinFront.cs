using System.Text.Json;
using System.Text.Json.Nodes;

namespace Satchel.Testing;

public enum BitcoinProfile
{
    /// <summary>After <c>fee-api.ts</c> and <c>bitcoin.routes.ts</c> of mempool/mempool, and <c>rest.rs</c> of mempool/electrs.</summary>
    MempoolSpace,

    /// <summary>After <c>API.md</c> of Blockstream/esplora, with a mempool of mainnet's size and a quota.</summary>
    Blockstream,

    /// <summary>After <c>rpc/blockchain.cpp</c> of Bitcoin Core. Regtest prunes only files of 128 MB, so the node cannot do it itself.</summary>
    PrunedCore,
}

/// <summary>Answers as a service that people use does, in front of a real node. Each estimates 30, 20 and 10 sat/vB, fast to slow.</summary>
public sealed class BitcoinFront : IDisposable
{
    private const string Estimates = """ "1":30,"2":25,"3":20,"6":15,"24":10,"25":10,"144":2,"504":0.5,"1008":0.1 """;

    private readonly Litecoind _node;
    private readonly BitcoinProfile _profile;
    private readonly EsploraFront? _esplora;
    private int _quota = int.MaxValue;

    /// <summary>For <see cref="BitcoinProfile.PrunedCore"/> the node needs <see cref="WithoutIndexes"/>.</summary>
    public BitcoinFront(Litecoind node, BitcoinProfile profile)
    {
        (_node, _profile) = (node, profile);
        _esplora =
            profile == BitcoinProfile.PrunedCore
                ? null
                : new EsploraFront(node) { SharesFirstPage = profile == BitcoinProfile.MempoolSpace };
        Server = new LocalServer(request => _esplora is null ? AsPrunedAsync(request) : AsHostedAsync(request));
    }

    /// <summary>The arguments of a node with Core's defaults.</summary>
    public static string[] WithoutIndexes => ["-txindex=0", "-noblockfilterindex", "-peerblockfilters=0"];

    public LocalServer Server { get; }

    /// <summary>As <c>--url</c> takes it.</summary>
    public string Url => _esplora is null ? Server.Url.Replace("//", "//u:p@") : "esplora+" + Server.Url;

    /// <summary>How many blocks a pruned node keeps. Core keeps at least 288; fewer spare a test the mining.</summary>
    public int KeptBlocks { get; set; } = 3;

    /// <summary>The headers of a 429. Blockstream's proxy sends none, and a client then takes seconds to give up.</summary>
    public string QuotaHeaders { get; set; } = "";

    /// <summary>Answers so many more requests, and then only with 429. Blockstream is reported to allow 700 an hour.</summary>
    public void Allow(int requests) => Volatile.Write(ref _quota, requests);

    public void Dispose()
    {
        Server.Dispose();
        _esplora?.Dispose();
    }

    private async Task<Response?> AsHostedAsync(Request request) =>
        (_profile, request.Path) switch
        {
            _ when Interlocked.Decrement(ref _quota) < 0 => new(
                429,
                "<html><head><title>429 Too Many Requests</title></head></html>",
                QuotaHeaders
            ),
            (BitcoinProfile.Blockstream, "/mempool") => new(200, """{"count":60000}"""),
            (BitcoinProfile.Blockstream, "/fee-estimates") => new(200, $"{{{Estimates}}}"),
            (BitcoinProfile.MempoolSpace, "/fee-estimates") => new(203, "{" + Estimates + """, "warning":"This endpoint is deprecated"}"""),
            (BitcoinProfile.MempoolSpace, "/v1/fees/precise") => new(
                200,
                """{"fastestFee":30,"halfHourFee":20,"hourFee":10,"economyFee":0.2,"minimumFee":0.1}"""
            ),
            _ => await _esplora!.HandleAsync(request),
        };

    private async Task<Response?> AsPrunedAsync(Request request)
    {
        if (request.Method == "estimatesmartfee")
        {
            var blocks = request.Parameters[0].GetInt32();
            return request.Result(
                new
                {
                    feerate = blocks < 3 ? 0.0003m
                    : blocks < 24 ? 0.0002m
                    : 0.0001m,
                    blocks,
                }
            );
        }

        var response = await JsonRpc.SendAsync(_node.Url, request);
        var (asked, answered) = (JsonNode.Parse(request.Body)!, JsonNode.Parse(response.Body)!);
        foreach (var (call, answer) in asked is JsonArray calls ? calls.Zip(answered.AsArray()) : [(asked, answered)])
        {
            await PruneAsync((string)call!["method"]!, call["params"]!.AsArray(), answer!);
        }

        return new Response(answered is JsonObject one && one["error"] is not null ? 500 : 200, answered.ToJsonString());
    }

    private async Task PruneAsync(string method, JsonArray parameters, JsonNode answer)
    {
        if (method == "getblockchaininfo" && answer["result"] is { } chain)
        {
            (chain["pruned"], chain["pruneheight"]) = (true, Math.Max(0, (long)chain["blocks"]! - KeptBlocks + 1));
        }

        var (block, refusal) = method switch
        {
            "getblock" => (parameters[0], "Block not available (pruned data)"),
            "getrawtransaction" when parameters.Count > 2 => (parameters[2], "Block not available"),
            _ => default,
        };
        if (block is not null && answer["result"] is not null && await ConfirmationsAsync((string)block!) > KeptBlocks)
        {
            (answer["result"], answer["error"]) = (null, JsonSerializer.SerializeToNode(new { code = -1, message = refusal }));
        }
    }

    private async Task<long> ConfirmationsAsync(string block) =>
        (await _node.CallAsync("getblockheader", block)).GetProperty("confirmations").GetInt64();
}
