using System.Text.Json.Nodes;

namespace Satchel.Ethereum;

/// <summary>What a node itself can list of an account: transactions if it has an index of addresses or of traces, and token logs.</summary>
internal sealed class NodeSearch(EthereumNode node, Address holder, Action<string>? progress, CancellationToken cancellation)
{
    public const int MaxRequests = 200;

    private const int PageSize = 25;
    private const int MaxTraceWindows = 40;

    /// <summary>Otterscan's index, which anvil and Erigon have.</summary>
    public MovementSource ByIndex => new("the node's index", IndexAsync);

    public MovementSource ByTraces => new("the node's traces", TracesAsync);

    public MovementSource ByLogs => new("the node's logs", (from, to) => LogsAsync([], from, to));

    public MovementSource ByLogsOf(IReadOnlyList<Address> tokens) =>
        new("the logs of saved tokens", (from, to) => LogsAsync(tokens, from, to))
        {
            Lack = "Only the saved and built-in tokens were looked for; add others with 'satchel token add'.",
        };

    private async IAsyncEnumerable<MovementPage> IndexAsync(long from, long to)
    {
        while (to >= from)
        {
            // A page ends with a whole block.
            var page = await node.Rpc.CallAsync("ots_searchTransactionsBefore", [holder.Text, to + 1, PageSize], cancellation);
            var found = page["txs"].Items.Select(listed => (Id: listed["hash"].Hash, Height: listed["blockNumber"].SmallNumber)).ToList();
            if (found.Exists(listed => listed.Height > to))
            {
                throw EndpointException.BadReply("it listed a transaction from after the block asked for");
            }

            var reached = found.Count == 0 || page["lastPage"].Flag ? from : Math.Max(from, found.Min(listed => listed.Height));
            yield return new(await ReadAllAsync(found.Where(listed => listed.Height >= from).Select(listed => listed.Id)), reached);
            to = reached - 1;
        }
    }

    private async IAsyncEnumerable<MovementPage> TracesAsync(long from, long to)
    {
        for (var (width, windows) = (100_000L, 0); to >= from; windows++)
        {
            if (windows == MaxTraceWindows)
            {
                throw SatchelException.Failed(
                    "too-many-requests",
                    $"It gives so few blocks at a time that the search stopped after {MaxTraceWindows} tries."
                );
            }

            var start = Math.Max(from, to - width + 1);
            List<Reply> traces;
            try
            {
                traces = [.. await FilterAsync("fromAddress", start), .. await FilterAsync("toAddress", start)];
            }
            catch (RpcException error) when (start < to && error.Says("range", "too many", "limit", "exceed"))
            {
                width = (to - start + 2) / 2;
                continue;
            }

            // A block's reward belongs to no transaction.
            yield return new(
                await ReadAllAsync(traces.Select(trace => trace["transactionHash"].OrNull?.Hash).OfType<string>().Distinct()),
                start
            );
            to = start - 1;
        }

        async Task<IReadOnlyList<Reply>> FilterAsync(string side, long start)
        {
            var filter = new JsonObject
            {
                ["fromBlock"] = Wei.Quantity(start),
                ["toBlock"] = Wei.Quantity(to),
                [side] = new JsonArray((JsonNode)holder.Text),
            };
            return (await node.Rpc.CallAsync("trace_filter", [filter], cancellation)).Items;
        }
    }

    private async IAsyncEnumerable<MovementPage> LogsAsync(IReadOnlyList<Address> tokens, long from, long to)
    {
        string[] transfer = [TransferEvent.Topic],
            own = [TransferEvent.TopicOf(holder)];
        var scan = new LogScan(
            node,
            [new(null, [transfer, own]) { AnyOf = tokens }, new(null, [transfer, null, own]) { AnyOf = tokens }],
            MaxRequests,
            progress
        );
        List<Movement> page = [];
        await foreach (var log in scan.NewestFirstAsync(from, to, cancellation))
        {
            if (page.Count >= PageSize && log.Height < page[^1].Height)
            {
                yield return new(page, log.Height + 1);
                page = [];
            }

            var move = TransferEvent.In(log);
            page.Add(new Movement(log.TransactionId, log.Height, move?.From ?? holder, move?.To, move?.Units) { Token = log.Address });
        }

        yield return new(page, scan.Reached);
        if (scan.Failure is { } failure)
        {
            throw failure;
        }
    }

    private async Task<List<Movement>> ReadAllAsync(IEnumerable<string> ids) =>
        [.. (await node.Rpc.GatherAsync(ids, ReadAsync, cancellation)).SelectMany(moves => moves).OrderByDescending(move => move.Height)];

    private async Task<List<Movement>> ReadAsync(string id)
    {
        if (await node.TransactionAsync(id, cancellation) is not { } sent || await node.ReceiptAsync(id, cancellation) is not { } receipt)
        {
            throw SatchelException.Failed("pruned", $"It lists {id}, but cannot show it.");
        }

        var plain = new Movement(
            id,
            receipt["blockNumber"].SmallNumber,
            sent["from"].Address,
            sent["to"].OrNull?.Address,
            sent["value"].Number
        )
        {
            HasFailed = Tracking.HasFailed(receipt),
        };
        var own = Movement.OfTransaction(holder, plain, sent["input"].Bytes, Tracking.FeeIn(receipt));
        var ranCode = !plain.HasFailed && receipt["gasUsed"].Number > 21_000;
        var traces = ranCode ? (await node.Rpc.CallAsync("trace_transaction", [id], cancellation)).Items : [];
        return [.. Inner(plain, traces), .. own is null ? [] : new[] { own }];
    }

    /// <summary>The coins that contracts moved. A call that went well is undone all the same if one around it failed.</summary>
    private IEnumerable<Movement> Inner(Movement outer, IReadOnlyList<Reply> traces)
    {
        var failed = traces.Where(trace => !trace["error"].IsNull).Select(PathOf).ToList();
        foreach (var trace in traces.Reverse().Where(trace => PathOf(trace) is not "" and var path && !failed.Exists(path.StartsWith)))
        {
            var action = trace["action"];
            (Reply From, Reply To, Reply Value)? move = (trace["type"].Text, action["callType"].OrNull?.Text) switch
            {
                ("call", "call") => (action["from"], action["to"], action["value"]),
                ("create", _) => (action["from"], trace["result"]["address"], action["value"]),
                ("suicide", _) => (action["address"], action["refundAddress"], action["balance"]),
                _ => null,
            };
            if (move is var (from, to, value) && !value.Number.IsZero && (from.Address == holder || to.Address == holder))
            {
                yield return outer with
                {
                    From = from.Address,
                    To = to.Address,
                    Units = value.Number,
                };
            }
        }

        static string PathOf(Reply trace) => string.Concat(trace["traceAddress"].Items.Select(step => $"{step.Integer}."));
    }
}
