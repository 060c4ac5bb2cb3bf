namespace Satchel.Ethereum;

/// <summary>All the history that a bare node can give of an address: the <c>Transfer</c> logs of recent blocks that name it.</summary>
internal sealed class TokenHistory(EthereumNode node, TokenReader tokens, Asset coin, Action<string>? progress)
{
    public const int LookBack = 100_000;

    public const int MaxRequests = 200;

    /// <summary>Each costs two calls, and anyone can send an address any number of kinds.</summary>
    public const int MaxTokens = 200;

    public async Task<History> ReadAsync(Address holder, int limit, CancellationToken cancellation)
    {
        var tip = await node.HeightAsync(cancellation);
        string[] transfer = [TransferEvent.Topic],
            own = [TransferEvent.TopicOf(holder)];
        var scan = new LogScan(node, [new(null, [transfer, own]), new(null, [transfer, null, own])], MaxRequests, progress);
        var (transfers, leftOut, emitters) = (new List<Transfer>(), new List<string>(), new HashSet<Address>());
        var times = new Dictionary<long, DateTimeOffset?>();
        await foreach (var log in scan.NewestFirstAsync(Math.Max(0, tip - LookBack + 1), tip, cancellation))
        {
            if (TransferEvent.In(log) is not { } move)
            {
                leftOut.Add("of NFTs or of another shape than ERC-20's");
            }
            else if (move.Units.IsZero)
            {
                leftOut.Add("of zero, which anyone can make in your name to plant a look-alike address");
            }
            else if (!emitters.Contains(log.Address) && emitters.Count >= MaxTokens)
            {
                leftOut.Add($"of tokens beyond the first {MaxTokens}");
            }
            else if (await AssetAsync(log.Address) is not { } asset)
            {
                leftOut.Add("of contracts that do not state their decimals");
            }
            else
            {
                var time = times[log.Height] = times.GetValueOrDefault(log.Height)
                    ?? await node.TimeAsync(BlockTag.At(log.Height), cancellation);
                var standing = new Standing(PaymentState.Confirmed)
                {
                    Height = log.Height,
                    Confirmations = tip - log.Height + 1,
                    Time = time,
                };
                transfers.Add(new Transfer(log.TransactionId, move.From, move.To, asset.FromUnits(move.Units), standing));
                if (transfers.Count == limit)
                {
                    return new History(transfers, Limitation($"Token logs were read until the newest {limit} were found."));
                }
            }
        }

        return new History(transfers, Limitation(Coverage(scan, tip)));

        async Task<Asset?> AssetAsync(Address emitter)
        {
            emitters.Add(emitter);
            return emitter == TransferEvent.CoinEmitter ? coin : await tokens.FindAsync(emitter, cancellation);
        }

        string Limitation(string coverage) =>
            string.Join(
                ' ',
                (string[])
                    [
                        $"An Ethereum node cannot list an address's payments: {coin.Symbol} received or sent elsewhere is missing"
                            + (emitters.Contains(TransferEvent.CoinEmitter) ? " from before the chain began to log it (EIP-7708)." : "."),
                        "Listed are the transactions made from here, and what tokens themselves claim in their logs.",
                        coverage,
                        .. leftOut
                            .CountBy(kind => kind)
                            .Select(kind => $"Left out: {kind.Value} transfer{(kind.Value == 1 ? "" : "s")} {kind.Key}."),
                    ]
            );
    }

    private static string Coverage(LogScan scan, long tip)
    {
        var read =
            scan.Reached > tip ? "No token logs were read."
            : scan.Reached == 0 ? "Token logs were read in every block."
            : $"Token logs were read in blocks {scan.Reached} to {tip} only; for older ones use 'satchel eth logs'.";
        return scan.Failure is { } failure ? $"{read} {failure.Message}" : read;
    }
}
