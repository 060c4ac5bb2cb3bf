using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Brings one address's history up to date. No amount is read from the server's JSON: only ids, counts and blocks.</summary>
/// <param name="api">The server.</param>
/// <param name="cache">Gets the history and its transactions. Orphaned blocks must have been removed from it.</param>
/// <param name="own">The address.</param>
/// <param name="advanced">Called after each page and each transaction.</param>
internal sealed class EsploraAddress(EsploraApi api, EsploraCache cache, OwnScript own, Action advanced)
{
    public const int MaxTransactions = 100_000;

    private const int Attempts = 4;

    private readonly string _path = $"/address/{own.Address}";
    private readonly Script _script = Script.FromBytesUnsafe(own.Script);

    public async Task UpdateAsync(CancellationToken cancellation)
    {
        // Counts and pages are separate requests, and disagree if a block or payment arrives in between.
        for (var attempt = 1; ; attempt++)
        {
            var stats = await api.JsonAsync(_path, cancellation);
            var (confirmed, unconfirmed) = (CountOf(stats["chain_stats"]), CountOf(stats["mempool_stats"]));
            if (confirmed + unconfirmed == 0)
            {
                cache.Histories.TryRemove(own.Address.Text, out _);
                return;
            }

            if (await ReadAsync(confirmed, unconfirmed, cancellation) is { } history)
            {
                cache.Histories[own.Address.Text] = IsAllOwn(history)
                    ? history
                    : throw EndpointException.BadReply($"it lists a transaction for {own.Address} that neither pays it nor spends from it");
                return;
            }

            if (attempt == Attempts)
            {
                throw new EndpointException(
                    "incomplete-history",
                    $"{api.Endpoint} counts {confirmed} confirmed and {unconfirmed} unconfirmed transactions for {own.Address}, but does not "
                        + "deliver just those, so a balance could be wrong. Try again after the next block, or use another --url."
                );
            }
        }
    }

    private static EsploraEntry EntryOf(Reply item) => new(EsploraApi.HashOf(item["txid"].Text), EsploraBlock.OfStatus(item["status"]));

    private int CountOf(Reply stats) =>
        stats["tx_count"].Count is <= MaxTransactions and var count
            ? (int)count
            : throw SatchelException.Failed(
                "history-too-long",
                $"{own.Address} has more than {MaxTransactions:N0} transactions, the limit through Esplora. Use your own node."
            );

    private async Task<EsploraHistory?> ReadAsync(int confirmedCount, int unconfirmedCount, CancellationToken cancellation)
    {
        // Equal statistics say nothing of the mempool, where a replacement can leave every one of them as it was.
        var known = cache.Histories.GetValueOrDefault(own.Address.Text)?.Confirmed ?? [];
        if (known.Count == confirmedCount && unconfirmedCount == 0)
        {
            return new EsploraHistory(known, []);
        }

        var first = await PageAsync("/txs", cancellation);
        var unconfirmed = first.Where(entry => entry.Block is null).Select(entry => entry.Id).ToHashSet();

        // mempool.space lists 50 in all, so unconfirmed ones can crowd out the first page of the others.
        if (confirmedCount > 0 && first.Count == unconfirmed.Count)
        {
            first = await PageAsync("/txs/chain", cancellation);
        }

        var confirmed = await ConfirmedAsync([.. first.Where(entry => entry.Block is not null)], known, confirmedCount, cancellation);
        if (confirmed.Count != confirmedCount || confirmed.DistinctBy(entry => entry.Id).Count() != confirmedCount)
        {
            return null;
        }

        var all = confirmed.Select(entry => entry.Id).Concat(unconfirmed).ToHashSet();
        var isWhole =
            await FetchAsync(all, cancellation)
            && (unconfirmed.Count >= unconfirmedCount || await FindUnlistedAsync(all, unconfirmed, cancellation));
        return isWhole && unconfirmed.Count >= unconfirmedCount ? new EsploraHistory(confirmed, [.. unconfirmed]) : null;
    }

    // Only the count tells where the history ends: page sizes vary, and a txid that the server does not know gives an empty page.
    private async Task<List<EsploraEntry>> ConfirmedAsync(
        List<EsploraEntry> page,
        IReadOnlyList<EsploraEntry> known,
        int count,
        CancellationToken cancellation
    )
    {
        var entries = new List<EsploraEntry>();
        while (true)
        {
            entries.AddRange(page);
            var fresh = count - known.Count;
            if (
                known.Count > 0
                && fresh >= 0
                && entries.Count > fresh
                && entries.Skip(fresh).SequenceEqual(known.Take(entries.Count - fresh))
            )
            {
                return [.. entries.Take(fresh), .. known];
            }

            if (page.Count == 0 || entries.Count >= count)
            {
                return entries;
            }

            page = (await PageAsync($"/txs/chain/{entries[^1].Id}", cancellation)).FindAll(entry => entry.Block is not null);
        }
    }

    // The mempool part of a history cannot be paged. The rest is reached through the address's coins: the unspent ones are listed,
    // a spent one leads on to its spender, and a spender leads back to what funded it.
    private async Task<bool> FindUnlistedAsync(HashSet<string> all, HashSet<string> unconfirmed, CancellationToken cancellation)
    {
        var coins = (await api.TryJsonAsync(_path + "/utxo", cancellation, mayDecline: true))?.Items ?? [];
        var unspent = coins.Select(coin => $"{EntryOf(coin).Id}:{coin["vout"].Count}").ToHashSet();
        var queue = new Queue<string>(all);
        var spent = all.SelectMany(id => cache.Transactions[id].Inputs).Select(input => input.PrevOut).ToHashSet();
        void Add(string id)
        {
            if (all.Add(id) && unconfirmed.Add(id))
            {
                queue.Enqueue(id);
            }
        }

        coins.Select(EntryOf).Where(entry => entry.Block is null).ToList().ForEach(entry => Add(entry.Id));
        while (all.Count <= 2 * MaxTransactions && queue.TryDequeue(out var id))
        {
            if (!await FetchAsync([id], cancellation))
            {
                return false;
            }

            foreach (
                var point in CoinsOf(cache.Transactions[id])
                    .Where(point => !spent.Contains(point) && !unspent.Contains(Coin.ClaimOf(point)))
            )
            {
                if (await api.SpenderAsync(point, cancellation) is (var spender, null))
                {
                    Add(spender);
                }
            }

            foreach (var input in unconfirmed.Contains(id) ? cache.Transactions[id].Inputs : [])
            {
                var parent = input.PrevOut.Hash.ToString();
                if (!all.Contains(parent) && await FetchAsync([parent], cancellation) && CoinsOf(cache.Transactions[parent]).Any())
                {
                    Add(parent);
                }
            }
        }

        return queue.Count == 0;
    }

    private IEnumerable<OutPoint> CoinsOf(Transaction transaction) =>
        transaction
            .Outputs.Index()
            .Where(output => output.Item.ScriptPubKey == _script)
            .Select(output => new OutPoint(transaction.GetHash(), output.Index));

    private bool IsAllOwn(EsploraHistory history)
    {
        var transactions = history.Entries().Select(entry => cache.Transactions[entry.Id]).ToList();
        var coins = transactions.SelectMany(CoinsOf).ToHashSet();
        return transactions.TrueForAll(one => CoinsOf(one).Any() || one.Inputs.Exists(input => coins.Contains(input.PrevOut)));
    }

    private async Task<List<EsploraEntry>> PageAsync(string route, CancellationToken cancellation)
    {
        var page = await api.JsonAsync(_path + route, cancellation);
        advanced();
        return [.. page.Items.Select(EntryOf)];
    }

    /// <summary>False if the server has lost one of them, as happens to a replaced transaction.</summary>
    private async Task<bool> FetchAsync(HashSet<string> ids, CancellationToken cancellation)
    {
        await EsploraApi.EachAsync(
            ids.Where(id => !cache.Transactions.ContainsKey(id)),
            async (id, stop) =>
            {
                if (await api.TransactionAsync(id, stop) is { } transaction)
                {
                    cache.Transactions[id] = transaction;
                    advanced();
                }
            },
            cancellation
        );
        return ids.All(cache.Transactions.ContainsKey);
    }
}
