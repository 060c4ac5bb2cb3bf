using System.Text.Json;

namespace Satchel.Testing;

/// <summary>A node's chain and mempool by script, from the node's own decoding. It is for one caller at a time.</summary>
internal sealed class EsploraIndex(Litecoind node)
{
    private readonly Dictionary<string, List<Tx>> _histories = [];
    private readonly Dictionary<(string, int), Tx> _spenders = [];

    public List<Block> Chain { get; } = [];

    /// <summary>Every block ever seen, by hash.</summary>
    public Dictionary<string, Block> Blocks { get; } = [];

    /// <summary>Newest first.</summary>
    public List<Tx> Mempool { get; private set; } = [];

    /// <summary>Every transaction ever seen, by id.</summary>
    public Dictionary<string, Tx> Transactions { get; } = [];

    /// <summary>Oldest first.</summary>
    public List<Tx> Confirmed(string script) => _histories.GetValueOrDefault(script) ?? [];

    public List<Tx> Unconfirmed(string script) => Mempool.FindAll(tx => ScriptsOf(tx).Contains(script));

    public Tx? SpenderOf(string id, int index) =>
        _spenders.GetValueOrDefault((id, index)) ?? Mempool.Find(tx => tx.Inputs.Contains((id, index)));

    public IEnumerable<Output> Prevouts(Tx tx) => tx.Inputs.Select(input => Transactions[input.Id].Outputs[input.Index]);

    /// <summary>Like Esplora, it forgets what leaves the mempool, but not what was once in a block.</summary>
    public Tx? Find(string id) => Transactions.GetValueOrDefault(id) is { } tx && (tx.WasMined || Mempool.Contains(tx)) ? tx : null;

    public async Task RefreshAsync()
    {
        // The node may move on between any two calls.
        while (true)
        {
            var ids = (await node.CallAsync("getrawmempool")).EnumerateArray().Select(id => id.GetString()!).ToList();
            var best = (await node.CallAsync("getbestblockhash")).GetString()!;
            if (Chain.Count == 0 || Chain[^1].Hash != best)
            {
                await FollowAsync(best);
            }
            else if (await ReadMempoolAsync(ids))
            {
                return;
            }
        }
    }

    private HashSet<string> ScriptsOf(Tx tx) => tx.Scripts ??= [.. tx.Outputs.Concat(Prevouts(tx)).Select(output => output.Script)];

    private async Task<bool> ReadMempoolAsync(List<string> ids)
    {
        foreach (var id in ids.Where(id => !Transactions.ContainsKey(id)))
        {
            var body = JsonSerializer.Serialize(
                new
                {
                    id = 1,
                    method = "getrawtransaction",
                    @params = new object[] { id, true },
                }
            );
            var reply = await JsonRpc.SendAsync(node.Url, new Request("POST", "/", new Dictionary<string, string>(), body));
            if (reply.Status != 200)
            {
                return false;
            }

            Add(JsonElement.Parse(reply.Body).GetProperty("result"));
        }

        Mempool = [.. ids.Select(id => Transactions[id]).Where(tx => tx.Block is null).OrderByDescending(tx => tx.Arrival)];
        return true;
    }

    private async Task FollowAsync(string best)
    {
        var fresh = new Stack<Block>();
        for (var hash = best; ;)
        {
            var json = await node.CallAsync("getblock", hash, 2);
            var height = json.GetProperty("height").GetInt32();
            fresh.Push(
                new Block(hash, height, json.GetProperty("time").GetInt64(), [.. json.GetProperty("tx").EnumerateArray().Select(Add)])
            );
            if (height == 0 || (hash = json.GetProperty("previousblockhash").GetString()!) == Chain.ElementAtOrDefault(height - 1)?.Hash)
            {
                break;
            }
        }

        for (; Chain.Count > fresh.Peek().Height; Chain.RemoveAt(Chain.Count - 1))
        {
            foreach (var tx in Chain[^1].Transactions)
            {
                tx.Block = null;
                tx.Inputs.ForEach(input => _spenders.Remove(input));
                ScriptsOf(tx).ToList().ForEach(script => _histories[script].Remove(tx));
            }
        }

        foreach (var block in fresh)
        {
            Chain.Add(Blocks[block.Hash] = block);
            foreach (var tx in block.Transactions)
            {
                (tx.Block, tx.WasMined) = (block, true);
                tx.Inputs.ForEach(input => _spenders[input] = tx);
                ScriptsOf(tx).ToList().ForEach(script => (_histories[script] = Confirmed(script)).Add(tx));
            }
        }
    }

    private Tx Add(JsonElement json)
    {
        var tx = new Tx(json, Transactions.Count);
        return Transactions.TryAdd(tx.Id, tx) ? tx : Transactions[tx.Id];
    }

    internal sealed record Block(string Hash, int Height, long Time, List<Tx> Transactions);

    internal sealed record Output(string Script, string? Address, long Value);

    internal sealed class Tx(JsonElement json, int arrival)
    {
        public JsonElement Json => json;

        public int Arrival => arrival;

        public string Id { get; } = json.GetProperty("txid").GetString()!;

        /// <summary>Empty for a coinbase.</summary>
        public List<(string Id, int Index)> Inputs { get; } =
        [
            .. json.GetProperty("vin")
                .EnumerateArray()
                .Where(input => input.TryGetProperty("txid", out _))
                .Select(input => (input.GetProperty("txid").GetString()!, input.GetProperty("vout").GetInt32())),
        ];

        public List<Output> Outputs { get; } =
        [
            .. json.GetProperty("vout")
                .EnumerateArray()
                .Select(output => new Output(
                    output.GetProperty("scriptPubKey").GetProperty("hex").GetString()!,
                    output.GetProperty("scriptPubKey").TryGetProperty("addresses", out var addresses) ? addresses[0].GetString() : null,
                    (long)(output.GetProperty("value").GetDecimal() * 100_000_000)
                )),
        ];

        public HashSet<string>? Scripts { get; set; }

        public Block? Block { get; set; }

        public bool WasMined { get; set; }
    }
}
