namespace Satchel.Wallet;

// What the node knows, joined with what the journal does.
public sealed partial class Payments
{
    /// <summary>A transaction as the node knows it, or else as the journal does; null if neither does.</summary>
    public async Task<TransactionReport?> FindAsync(string id, CancellationToken cancellation)
    {
        var report = await _client.FindAsync(id, cancellation);
        using var turn = await _journal.LockAsync(_progress, cancellation);
        if (_journal.Find(id) is not { } entry)
        {
            return report;
        }

        // A node that has pruned an old transaction must not reopen it: it could then be taken for expired, and paid again.
        if (report is null && entry.IsInBlock)
        {
            const string Forgotten =
                "That is the journal's word. This node does not know the transaction: it has pruned it, or its block was undone.";
            return new TransactionReport((entry with { Standing = entry.Standing with { Reason = Forgotten } }).ToTransfer(), null);
        }

        await _tracker.UpdateAsync(
            [.. _journal.VersionsOf(entry).Where(version => version.Id == id || !version.Standing.IsSettled)],
            resend: false,
            cancellation
        );

        // Bytes that were signed elsewhere were read without a node, which knows better what they do with tokens.
        var transfer = _journal[id].ToTransfer();
        return new TransactionReport(
            entry.Signer is null && report is not null ? report.Transfer with { Standing = transfer.Standing } : transfer,
            report?.Explanation
        );
    }

    /// <summary>The node's history of an address, joined with what the journal knows and the node does not; newest first.</summary>
    public async Task<History> HistoryAsync(Address address, int limit, CancellationToken cancellation) =>
        await JoinAsync(await _client.HistoryAsync(address, limit, cancellation), address, limit, cancellation);

    /// <summary>The same for all of an account's addresses.</summary>
    public async Task<History> HistoryAsync(Account account, int limit, CancellationToken cancellation) =>
        await JoinAsync(await _client.HistoryAsync(account, limit, cancellation), account.Address, limit, cancellation);

    /// <summary>For each transfer, the labels of the batch rows that it pays.</summary>
    internal async Task<List<string>> LabelsAsync(History history, CancellationToken cancellation)
    {
        using var turn = await _journal.LockAsync(_progress, cancellation);
        return RowLabels.Of(history.Transfers, id =>
            _journal.Find(id) is { IsCancellation: false } entry ? _journal.Find(entry.Family)?.Batch : null
        );
    }

    private async Task<History> JoinAsync(History history, Address address, int limit, CancellationToken cancellation)
    {
        var own = (
            await EntriesAsync(entry => entry.Transaction.Effect.From == address || entry.Transaction.Effect.To == address, cancellation)
        )
            .Where(entry => entry.IsInFlight || (entry.IsInBlock && !history.IsComplete))
            .Reverse()
            .Select(entry => entry.ToTransfer())
            .ToList();
        var fees = own.ToDictionary(transfer => transfer.Id, transfer => transfer.Standing.Fee);
        var listed = history.Transfers.ToLookup(transfer => transfer.Id, transfer => transfer.Amount.Asset.Token);

        // One transaction can move several assets, of which the node may list only some.
        var joined = history
            .Transfers.Select(transfer =>
                transfer with
                {
                    Standing = transfer.Standing with { Fee = transfer.Standing.Fee ?? fees.GetValueOrDefault(transfer.Id) },
                }
            )
            .Concat(
                own.Where(transfer =>
                    !listed.Contains(transfer.Id) || (!transfer.Amount.IsZero && !listed[transfer.Id].Contains(transfer.Amount.Asset.Token))
                )
            );
        return history with
        {
            Transfers = [.. joined.OrderByDescending(transfer => transfer.Standing.Height ?? long.MaxValue).Take(limit)],
        };
    }
}
