namespace Satchel.Ethereum;

/// <summary>What <c>network check</c> asks of an Ethereum endpoint. The address that it asks about is nobody's.</summary>
internal sealed class EthereumProbes(EthereumClient client, Connection connection)
{
    /// <summary>Over three hours of Ethereum. Most nodes keep the state of 128 blocks.</summary>
    private const int Depth = 1000;

    private static readonly Address Nobody = EthereumAddress.FromBytes(Keccak.Hash("satchel network check"u8).AsSpan(12));

    private EthereumNode Node => client.Node;

    public IEnumerable<Probe> All =>
        [
            Probe.Freshness(client, TimeSpan.FromMinutes(10)),
            new("fees", "Nothing can be sent through it. Use another endpoint.", FeesAsync),
            new(
                "finality",
                "Payments never count as final, so a key does not sign anew after a drop. Use another endpoint.",
                FinalityAsync
            ),
            new(
                "old-state",
                "A payment that another wallet replaced may stay unknown. Settle it through an archive node, or forget it.",
                OldStateAsync
            ),
            new("logs", "'eth logs' and the history of tokens reach back only a little. Use another endpoint for those.", cancellation =>
                LogsAsync(Nobody, cancellation)
            ),
            new("logs-of-any-contract", "'history' lists only saved tokens, unless a history service is set.", cancellation =>
                LogsAsync(null, cancellation)
            ),
            new(
                "history",
                $"'history' misses received coins. Name a service: satchel network set {client.Network} --history-url URL",
                HistoryAsync
            ),
        ];

    private async Task<string> FeesAsync(CancellationToken cancellation)
    {
        var quote = await client.Planner.QuoteAsync(cancellation);
        await Node.EstimateGasAsync(new Call(Nobody, Nobody, 0, []), cancellation);
        var raised = quote.Suggested < quote.Floor ? $", which Satchel raises to {Wei.InGwei(quote.Floor)}" : "";
        return $"It estimates gas, and suggests {Wei.InGwei(quote.Suggested)}{raised}.";
    }

    private async Task<string> FinalityAsync(CancellationToken cancellation)
    {
        var tip = await client.TipAsync(cancellation);
        return tip.FinalHeight >= 0 || tip.Height < Depth
            ? $"Blocks are final up to {Math.Max(0, tip.FinalHeight)}, of {tip.Height}."
            : throw Probe.Lacks("It names no finalized block.");
    }

    private async Task<string> OldStateAsync(CancellationToken cancellation)
    {
        var height = Math.Max(0, await Node.HeightAsync(cancellation) - Depth);
        await Node.NonceAsync(Nobody, BlockTag.At(height), cancellation);
        return $"It has the state of block {height}.";
    }

    private async Task<string> LogsAsync(Address? contract, CancellationToken cancellation)
    {
        var tip = await Node.HeightAsync(cancellation);
        var from = contract is null ? tip : Math.Max(0, tip - Depth + 1);
        var filter = new LogFilter(
            contract,
            [
                [TransferEvent.Topic],
                [TransferEvent.TopicOf(Nobody)],
            ]
        );
        _ = (await Node.Rpc.CallAsync("eth_getLogs", [filter.ToJson(from, tip)], cancellation)).Items;
        return contract is null ? "It searches the logs of all contracts."
            : tip == from ? "It searches its only block."
            : $"It searches {tip - from + 1:N0} blocks at once.";
    }

    private async Task<string> HistoryAsync(CancellationToken cancellation)
    {
        var (tip, search) = (await Node.HeightAsync(cancellation), new NodeSearch(Node, Nobody, null, cancellation));
        using var service = connection.HistoryService() is { } endpoint
            ? new HistoryService(endpoint, connection.Timeout, Nobody, cancellation)
            : null;
        SatchelException? trouble = null;
        foreach (var source in new[] { search.ByIndex, search.ByTraces, service?.Transactions }.OfType<MovementSource>())
        {
            try
            {
                await source.ReadAsync(tip, tip).FirstAsync(cancellation);
                return $"Transactions are listed from {source.Name}.";
            }
            catch (SatchelException error)
            {
                trouble = error;
            }
        }

        throw Probe.Lacks(
            service is null
                ? "It cannot list an address's transactions."
                : $"Neither it nor the history service lists transactions. {trouble!.Message}"
        );
    }
}
