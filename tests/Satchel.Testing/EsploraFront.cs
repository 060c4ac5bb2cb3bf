using System.Globalization;
using System.Text.Json;
using NBitcoin.DataEncoders;
using Tx = Satchel.Testing.EsploraIndex.Tx;

namespace Satchel.Testing;

/// <summary>Esplora's HTTP API, with its stock limits, in front of a real node. Each answer reflects the node at that moment.</summary>
public sealed class EsploraFront : IDisposable
{
    private const int MempoolPage = 50;
    private const int ChainPage = 25;
    private const int MaxCoins = 500;

    private readonly Litecoind _node;
    private readonly EsploraIndex _index;
    private readonly LocalServer _server;
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<string, string?> _scripts = [];
    private readonly Queue<long> _served = [];

    public EsploraFront(Litecoind node)
    {
        (_node, _index) = (node, new EsploraIndex(node));
        _server = new LocalServer(HandleAsync);
    }

    /// <summary>Plain http; a client puts <c>esplora+</c> before it.</summary>
    public string Url => _server.Url;

    public IReadOnlyCollection<Request> Requests => _server.Requests;

    /// <summary>How many requests a second it answers before 429; null for no limit. The stock proxy allows 50.</summary>
    public int? RateLimit { get; set; }

    /// <summary>The body of <c>/fee-estimates</c>. A regtest node has none.</summary>
    public string FeeEstimates { get; set; } = "{}";

    /// <summary>Whether an address's first page has 50 in all, as in mempool/electrs, and not 50 unconfirmed and 25 confirmed.</summary>
    public bool SharesFirstPage { get; set; }

    public void Dispose() => _server.Dispose();

    private static Response Json(object value) => new(200, JsonSerializer.Serialize(value));

    /// <summary>Lets the node stand in for a public test network, whose segwit addresses differ only in their prefix.</summary>
    private static string AsRegtest(string address) =>
        address.StartsWith("tb1", StringComparison.Ordinal) && Encoders.Bech32("tb").Decode(address, out var version) is var program
            ? Encoders.Bech32("rltc").Encode(version, program)
            : address;

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static object Status(Tx tx) =>
        tx.Block is { } block
            ? new
            {
                confirmed = true,
                block_height = block.Height,
                block_hash = block.Hash,
                block_time = block.Time,
            }
            : new { confirmed = false };

    private static object Describe(EsploraIndex.Output output) =>
        new
        {
            scriptpubkey = output.Script,
            scriptpubkey_address = output.Address,
            value = output.Value,
        };

    internal async Task<Response?> HandleAsync(Request request)
    {
        await _turn.WaitAsync();
        try
        {
            return IsOverLimit() ? new Response(429, "Too Many Requests")
                : request is { Verb: "POST", Path: "/tx" } ? await SubmitAsync(request.Body)
                : await GetAsync(request.Path.Split('/')[1..]);
        }
        catch (HttpRequestException)
        {
            return new Response(502, "Bad Gateway");
        }
        finally
        {
            _turn.Release();
        }
    }

    private bool IsOverLimit()
    {
        while (_served.TryPeek(out var time) && (RateLimit is null || Environment.TickCount64 - time >= 1000))
        {
            _served.Dequeue();
        }

        if (_served.Count >= RateLimit)
        {
            return true;
        }

        _served.Enqueue(Environment.TickCount64);
        return false;
    }

    private async Task<Response> SubmitAsync(string hex)
    {
        var body = JsonSerializer.Serialize(
            new
            {
                id = 1,
                method = "sendrawtransaction",
                @params = new[] { hex },
            }
        );
        var reply = JsonElement.Parse(
            (await JsonRpc.SendAsync(_node.Url, new Request("POST", "/", new Dictionary<string, string>(), body))).Body
        );
        return reply.GetProperty("result").GetString() is { } id
            ? new Response(200, id)
            : new Response(400, $"sendrawtransaction RPC error: {reply.GetProperty("error").GetRawText()}");
    }

    private async Task<Response> GetAsync(string[] route)
    {
        await _index.RefreshAsync();
        var chain = _index.Chain;
        return route switch
        {
            ["blocks", "tip", "hash"] => new(200, chain[^1].Hash),
            ["blocks", "tip", "height"] => Json(chain[^1].Height),
            ["block-height", var height] when chain.ElementAtOrDefault(Number(height)) is { } block => new(200, block.Hash),
            ["block", var hash] when _index.Blocks.GetValueOrDefault(hash) is { } block => Json(
                new
                {
                    id = hash,
                    height = block.Height,
                    timestamp = block.Time,
                    tx_count = block.Transactions.Count,
                }
            ),
            ["block", var hash, "txid", var index] when _index.Blocks.GetValueOrDefault(hash) is { } block => new(
                200,
                block.Transactions[Number(index)].Id
            ),
            ["block" or "block-height", _] => new(404, "Block not found"),
            ["mempool"] => Json(new { count = _index.Mempool.Count }),
            ["mempool", "txids"] => Json(_index.Mempool.Select(tx => tx.Id)),
            ["fee-estimates"] => new(200, FeeEstimates),
            ["tx", var id, "outspend", var index] => _index.SpenderOf(id, Number(index)) is { } tx
                ? Json(
                    new
                    {
                        spent = true,
                        txid = tx.Id,
                        vin = tx.Inputs.IndexOf((id, Number(index))),
                        status = Status(tx),
                    }
                )
                : Json(new { spent = false }),
            ["tx", var id] when _index.Find(id) is { } tx => Json(Describe(tx)),
            ["tx", var id, "hex"] when _index.Find(id) is { } tx => new(200, tx.Json.GetProperty("hex").GetString()!),
            ["tx", ..] => new(404, "Transaction not found"),
            ["address", var address, .. var rest] => await ScriptOfAsync(AsRegtest(address)) is { } script
                ? AboutAddress(address, script, rest)
                : new(400, "Invalid Bitcoin address"),
            _ => new(404, "endpoint does not exist"),
        };
    }

    private async Task<string?> ScriptOfAsync(string address) =>
        _scripts.GetValueOrDefault(address)
        ?? (
            _scripts[address] = (await _node.CallAsync("validateaddress", address)).TryGetProperty("scriptPubKey", out var script)
                ? script.GetString()
                : null
        );

    private Response AboutAddress(string address, string script, string[] route)
    {
        var (confirmed, unconfirmed) = (Enumerable.Reverse(_index.Confirmed(script)), _index.Unconfirmed(script));
        var coins = confirmed
            .Concat(unconfirmed)
            .SelectMany(tx =>
                tx.Outputs.Index()
                    .Where(output => output.Item.Script == script && _index.SpenderOf(tx.Id, output.Index) is null)
                    .Select(output => new
                    {
                        txid = tx.Id,
                        vout = output.Index,
                        value = output.Item.Value,
                        status = Status(tx),
                    })
            );
        return route switch
        {
            [] => Json(
                new
                {
                    address,
                    chain_stats = Stats(script, [.. confirmed]),
                    mempool_stats = Stats(script, unconfirmed),
                }
            ),
            ["txs"] when SharesFirstPage => Json(unconfirmed.Concat(confirmed).Take(MempoolPage).Select(Describe)),
            ["txs", "chain"] => Json(confirmed.Take(ChainPage).Select(Describe)),
            ["txs"] => Json(unconfirmed.Take(MempoolPage).Concat(confirmed.Take(ChainPage)).Select(Describe)),
            ["txs", "chain", var last] => Json(confirmed.SkipWhile(tx => tx.Id != last).Skip(1).Take(ChainPage).Select(Describe)),
            ["utxo"] => coins.Count() > MaxCoins ? new(400, "Too many history entries") : Json(coins),
            _ => new(404, "endpoint does not exist"),
        };
    }

    private object Stats(string script, List<Tx> transactions)
    {
        var funded = transactions.SelectMany(tx => tx.Outputs).Where(output => output.Script == script).ToList();
        var spent = transactions.SelectMany(_index.Prevouts).Where(output => output.Script == script).ToList();
        return new
        {
            tx_count = transactions.Count,
            funded_txo_count = funded.Count,
            funded_txo_sum = funded.Sum(output => output.Value),
            spent_txo_count = spent.Count,
            spent_txo_sum = spent.Sum(output => output.Value),
        };
    }

    private object Describe(Tx tx) =>
        new
        {
            txid = tx.Id,
            size = tx.Json.GetProperty("size"),
            weight = tx.Json.GetProperty("weight"),
            fee = tx.Inputs.Count == 0 ? 0 : _index.Prevouts(tx).Sum(output => output.Value) - tx.Outputs.Sum(output => output.Value),
            vin = tx
                .Json.GetProperty("vin")
                .EnumerateArray()
                .Select(
                    (input, at) =>
                        new
                        {
                            prevout = _index.Prevouts(tx).ElementAtOrDefault(at) is { } prevout ? Describe(prevout) : null,
                            sequence = input.GetProperty("sequence"),
                            is_coinbase = tx.Inputs.Count == 0,
                        }
                ),
            vout = tx.Outputs.Select(Describe),
            status = Status(tx),
        };
}
