using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Finds where a transaction is, and what spent a coin. The protocol tells neither, so both are read from a script's history.</summary>
internal sealed class ElectrumSearch(ElectrumServer server)
{
    // A fee is worked out from the funding transactions.
    private const int MaxParents = 25;

    // Any one script's history tells where a transaction is, but a server may decline a busy one.
    private const int MaxScripts = 4;

    public async Task<Script?> ScriptAtAsync(OutPoint point, CancellationToken cancellation) =>
        await server.TransactionAsync(point.Hash, cancellation) is { } funding && point.N < funding.Outputs.Count
            ? funding.Outputs[(int)point.N].ScriptPubKey
            : null;

    public async Task<ObservedTransaction?> FindAsync(uint256 id, CancellationToken cancellation)
    {
        if (await server.TransactionAsync(id, cancellation) is not { } transaction)
        {
            return null;
        }

        var spent = transaction.IsCoinBase ? null : await ScriptAtAsync(transaction.Inputs[0].PrevOut, cancellation);
        var paid = transaction.Outputs.Select(output => output.ScriptPubKey).Where(script => !script.IsUnspendable);
        SatchelException? declined = null;
        foreach (var script in paid.Prepend(spent).OfType<Script>().Distinct().Take(MaxScripts))
        {
            try
            {
                if ((await server.HistoryAsync(script, cancellation)).Find(entry => entry.Id == id.ToString()) is { } entry)
                {
                    return await ObserveAsync(transaction, entry.Height, cancellation);
                }
            }
            catch (SatchelException error) when (error is RpcException || error.Code == "history-too-long")
            {
                declined = error;
            }
        }

        return declined is null ? null : throw declined;
    }

    public async Task<ObservedTransaction?> FateAsync(Transaction transaction, CancellationToken cancellation)
    {
        var own = transaction.GetHash();
        if (transaction.IsCoinBase)
        {
            return await FindAsync(own, cancellation) is { Height: not null } mined ? mined : null;
        }

        foreach (var point in transaction.Inputs.Select(input => input.PrevOut))
        {
            if (await ScriptAtAsync(point, cancellation) is not { } script)
            {
                continue;
            }

            var history = await server.HistoryAsync(script, cancellation);
            if (history.Find(entry => entry.Id == own.ToString()) is { } entry)
            {
                return await ObserveAsync(transaction, entry.Height, cancellation);
            }

            if (await MinedSpenderAsync(point, script, history, cancellation) is { } rival)
            {
                return await ObserveAsync(server.Transactions[rival.Id], rival.Height, cancellation);
            }
        }

        return null;
    }

    /// <summary>False too where the server cannot tell: only a history that holds the coin's own transaction shows that nothing spends it.</summary>
    public async Task<bool> IsUnspentAsync(OutPoint point, CancellationToken cancellation) =>
        await ScriptAtAsync(point, cancellation) is { } script
        && await server.HistoryAsync(script, cancellation) is var history
        && history.Exists(entry => entry.Id == point.Hash.ToString())
        && await MinedSpenderAsync(point, script, history, cancellation) is null;

    private async Task<ElectrumEntry?> MinedSpenderAsync(
        OutPoint point,
        Script script,
        List<ElectrumEntry> history,
        CancellationToken cancellation
    )
    {
        var funding = history.Find(entry => entry.Id == point.Hash.ToString());
        var later = history.FindAll(entry => entry != funding && entry.Height >= funding?.Height);

        // The list of coins can spare the reading of a long history.
        if (later.Count > ElectrumChannel.MaxBatch && (await server.UnspentAsync(script, cancellation)).Contains(Coin.ClaimOf(point)))
        {
            return null;
        }

        foreach (var chunk in Enumerable.Reverse(later).Chunk(ElectrumChannel.MaxBatch))
        {
            if (!await server.FetchAsync([.. chunk.Select(entry => entry.Id)], cancellation))
            {
                throw server.Unsteady("it lists a transaction that it cannot show");
            }

            if (Array.Find(chunk, entry => server.Transactions[entry.Id].Inputs.Exists(input => input.PrevOut == point)) is { } spender)
            {
                return spender;
            }
        }

        return null;
    }

    private async Task<ObservedTransaction> ObserveAsync(Transaction transaction, long? height, CancellationToken cancellation)
    {
        var block = height is null ? null : await server.BlockHoldingAsync(transaction.GetHash(), height.Value, cancellation);
        var parents = transaction.Inputs.Select(input => input.PrevOut.Hash.ToString()).ToHashSet();
        if (!transaction.IsCoinBase && parents.Count <= MaxParents)
        {
            await server.FetchAsync(parents, cancellation);
        }

        return ElectrumSync.Observed(transaction, block, server.Transactions);
    }
}
