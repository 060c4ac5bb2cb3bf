using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using Tx = Satchel.Testing.EsploraIndex.Tx;

namespace Satchel.Testing;

/// <summary>Whose version of the protocol and whose errors a front has.</summary>
public enum ElectrumSoftware
{
    /// <summary>Protocol 1.4 to 1.6. It wraps the node's errors in words of its own.</summary>
    ElectrumX,

    /// <summary>Protocol 1.4. It passes the node's errors on.</summary>
    Electrs,
}

/// <summary>The methods of <see cref="ElectrumFront"/>, after ElectrumX's session.py and electrs's electrum.rs. For one caller at a time.</summary>
internal sealed class ElectrumMethods(Litecoind node, ElectrumSoftware software)
{
    private readonly EsploraIndex _index = new(node);
    private readonly Dictionary<string, string> _scripts = [];
    private readonly Dictionary<string, string> _headers = [];
    private int _indexed;

    public double FeeEstimate { get; set; } = -1;

    private bool IsElectrs => software == ElectrumSoftware.Electrs;

    /// <summary>Catches up with the node. Returns the notification of a new tip, if the session is due one.</summary>
    public async Task<JsonNode?> RefreshAsync(Session session)
    {
        await _index.RefreshAsync();
        foreach (var output in _index.Transactions.Values.Where(tx => tx.Arrival >= _indexed).SelectMany(tx => tx.Outputs))
        {
            _scripts[Reversed(SHA256.HashData(Convert.FromHexString(output.Script)))] = output.Script;
        }

        _indexed = _index.Transactions.Count;
        return session.Tip is null || session.Tip == _index.Chain[^1].Hash
            ? null
            : JsonSerializer.SerializeToNode(
                new
                {
                    jsonrpc = "2.0",
                    method = "blockchain.headers.subscribe",
                    @params = new[] { await TipAsync(session) },
                }
            );
    }

    public async Task<JsonObject> AnswerAsync(JsonNode call, Session session)
    {
        var result = await ResultAsync((string)call["method"]!, call["params"]?.AsArray() ?? [], session);
        return new JsonObject
        {
            ["jsonrpc"] = "2.0",
            ["id"] = call["id"]?.DeepClone(),
            [result is Failure ? "error" : "result"] = JsonSerializer.SerializeToNode(result, JsonSerializerOptions.Web),
        };
    }

    private static string Reversed(byte[] hash) => Convert.ToHexStringLower([.. Enumerable.Reverse(hash)]);

    private static string Join(string left, string right) =>
        Reversed(SHA256.HashData(SHA256.HashData([.. Enumerable.Reverse(Convert.FromHexString(right + left))])));

    private async Task<object?> ResultAsync(string method, JsonArray arguments, Session session) =>
        method switch
        {
            "server.version" => Negotiate(arguments[1]!, session),
            _ when session.Protocol is null => new Failure(1, "server.version must be the first message"),
            "server.ping" => null,
            "blockchain.headers.subscribe" => await TipAsync(session),
            "blockchain.block.header" => _index.Chain.ElementAtOrDefault((int)arguments[0]!) is { } block
                ? await HeaderAsync(block)
                : new Failure(1, IsElectrs ? $"no header at {arguments[0]}" : $"height {arguments[0]} out of range"),
            "blockchain.estimatefee" => FeeEstimate,
            "blockchain.relayfee" when session.Protocol != "1.6" => (await node.CallAsync("getnetworkinfo"))
                .GetProperty("relayfee")
                .GetDouble(),
            "mempool.get_info" when session.Protocol == "1.6" => await PolicyAsync(),
            "blockchain.scripthash.get_history" => History(ScriptOf(arguments))
                .Select(tx => new { tx_hash = tx.Id, height = HeightOf(tx) }),
            "blockchain.scripthash.listunspent" => Unspent(ScriptOf(arguments)),
            "blockchain.transaction.get" => Raw((string)arguments[0]!),
            "blockchain.transaction.get_merkle" => Merkle((string)arguments[0]!, (int)arguments[1]!),
            "blockchain.transaction.broadcast" => await BroadcastAsync((string)arguments[0]!),
            _ => new Failure(-32601, IsElectrs ? "method not found" : $"unknown method \"{method}\""),
        };

    private object Negotiate(JsonNode wanted, Session session)
    {
        if (session.Protocol is not null)
        {
            return new Failure(1, "server.version already sent");
        }

        session.Protocol = !IsElectrs && (string?)(wanted is JsonArray range ? range[1] : wanted) == "1.6" ? "1.6" : "1.4";
        return new[] { IsElectrs ? "electrs/0.11.0" : "ElectrumX 1.19.0", session.Protocol };
    }

    private async Task<object> TipAsync(Session session)
    {
        session.Tip = _index.Chain[^1].Hash;
        return new { hex = await HeaderAsync(_index.Chain[^1]), height = _index.Chain[^1].Height };
    }

    private async Task<string> HeaderAsync(EsploraIndex.Block block) =>
        _headers[block.Hash] = _headers.GetValueOrDefault(block.Hash)
            ?? (await node.CallAsync("getblockheader", block.Hash, false)).GetString()!;

    private async Task<object> PolicyAsync()
    {
        var (pool, network) = (await node.CallAsync("getmempoolinfo"), await node.CallAsync("getnetworkinfo"));
        return new
        {
            mempoolminfee = pool.GetProperty("mempoolminfee").GetDouble(),
            minrelaytxfee = pool.GetProperty("minrelaytxfee").GetDouble(),
            incrementalrelayfee = network.GetProperty("incrementalfee").GetDouble(),
        };
    }

    private string ScriptOf(JsonArray arguments) => _scripts.GetValueOrDefault((string)arguments[0]!, "none");

    private List<Tx> History(string script) => [.. _index.Confirmed(script), .. _index.Unconfirmed(script)];

    private int HeightOf(Tx tx) => tx.Block?.Height ?? (tx.Inputs.Exists(input => _index.Transactions[input.Id].Block is null) ? -1 : 0);

    private IEnumerable<object> Unspent(string script) =>
        from tx in History(script)
        from output in tx.Outputs.Index()
        where output.Item.Script == script && _index.SpenderOf(tx.Id, output.Index) is null
        select new
        {
            tx_hash = tx.Id,
            tx_pos = output.Index,
            height = tx.Block?.Height ?? 0,
            value = output.Item.Value,
        };

    private object Raw(string id)
    {
        const string Missing = "No such mempool or blockchain transaction. Use gettransaction for wallet transactions.";
        return _index.Transactions.GetValueOrDefault(id) is { } tx && (tx.Block is not null || _index.Mempool.Contains(tx))
            ? tx.Json.GetProperty("hex")
            : new Failure(2, IsElectrs ? Missing : $"daemon error: DaemonError({{'code': -5, 'message': '{Missing}'}})");
    }

    private object Merkle(string id, int height)
    {
        var level = _index.Chain.ElementAtOrDefault(height)?.Transactions.ConvertAll(tx => tx.Id) ?? [];
        var (pos, merkle) = (level.IndexOf(id), new List<string>());
        for (var at = pos; at >= 0 && level.Count > 1; at /= 2)
        {
            merkle.Add(level[Math.Min(at ^ 1, level.Count - 1)]);
            level = [.. level.Chunk(2).Select(pair => Join(pair[0], pair[^1]))];
        }

        if (pos < 0)
        {
            return new Failure(1, $"missing txid {id} in block {height}");
        }

        return JsonSerializer.SerializeToElement(
            new
            {
                block_height = height,
                pos,
                merkle,
            }
        );
    }

    private async Task<object> BroadcastAsync(string hex)
    {
        var body = $$"""{"id":1,"method":"sendrawtransaction","params":["{{hex}}"]}""";
        var reply = JsonNode.Parse(
            (await JsonRpc.SendAsync(node.Url, new Request("POST", "/", new Dictionary<string, string>(), body))).Body
        )!;
        return (string?)reply["error"]?["message"] is not { } reason ? reply["result"]!
            : IsElectrs ? new Failure(2, reason)
            : new Failure(1, $"the transaction was rejected by network rules.\n\n{reason}\n[{hex}]");
    }

    internal sealed class Session
    {
        public string? Protocol { get; set; }

        /// <summary>The last block that it was told of; null unless it has subscribed.</summary>
        public string? Tip { get; set; }
    }

    private sealed record Failure(int Code, string Message);
}
