namespace Satchel.Wallet;

/// <summary>A user's payments on one network: sending them, and following them until their outcome is known. Use it from one task at a time.</summary>
public sealed partial class Payments
{
    private readonly IChainClient _client;
    private readonly Action<string>? _progress;
    private readonly Journal _journal;
    private readonly Tracker _tracker;

    /// <param name="home">Holds the journal.</param>
    /// <param name="client">The connection to the network.</param>
    /// <param name="progress">Told what a slow step is doing.</param>
    public Payments(Home home, IChainClient client, Action<string>? progress = null)
    {
        (_client, _progress) = (client, progress);
        _journal = new Journal(home, client.Network, client.Ledger);
        _tracker = new Tracker(_journal, client);
    }

    /// <summary>
    /// Plans, signs and submits a payment. If this throws, nothing was paid. Until <see cref="AcknowledgeAsync"/> is called for the
    /// result, the same request pays nothing and returns this payment again.
    /// </summary>
    public Task<Spend> SendAsync(PaymentRequest request, SpendSettings settings, CancellationToken cancellation) =>
        SpendAsync(Order.ToPay(request, _client), settings, cancellation);

    /// <summary>Submits a transaction that was signed earlier or elsewhere. Doing so twice is harmless.</summary>
    public async Task<JournalEntry> BroadcastAsync(SignedTransaction transaction, CancellationToken cancellation)
    {
        using var turn = await _journal.LockAsync(_progress, cancellation);
        var known = _journal.Find(transaction.Id);
        var entry = known
            ?? new JournalEntry(transaction, DateTimeOffset.UtcNow, Order.Payment, new Standing(PaymentState.Held))
            {
                Network = _client.Network.Name,
            };
        var standing = await _client.TrackAsync(entry.Transaction, cancellation);
        if (standing.State == PaymentState.Unknown)
        {
            return await _tracker.SubmitAsync(entry, mayBeOut: entry.IsInFlight, cancellation);
        }

        _journal.Record(
            entry with
            {
                Standing = standing,
                Told = entry.Told && !(entry.Standing.State is PaymentState.Held or PaymentState.Dropped),
            }
        );
        return _journal[entry.Id];
    }

    internal Task<Spend> SpendAsync(Order order, SpendSettings settings, CancellationToken cancellation) =>
        new Spender(_journal, _tracker, _client, _progress).SpendAsync(order, settings, cancellation);

    internal Task<BatchReport> SendBatchAsync(
        Account payer,
        IReadOnlyList<PaymentRow> rows,
        BatchSettings settings,
        CancellationToken cancellation
    ) => new BatchRun(_journal, _tracker, _client, payer, rows, settings, _progress).RunAsync(cancellation);

    /// <summary>The order that speeds up or calls off a journalled transaction. <paramref name="signerOf"/> finds the account that signed it.</summary>
    internal async Task<Order> ReplacementAsync(
        string id,
        bool cancel,
        PaymentOptions options,
        Func<JournalEntry, Account> signerOf,
        CancellationToken cancellation
    )
    {
        var target = (await EntriesAsync(entry => entry.Id == id, cancellation)).SingleOrDefault()
            ?? throw SatchelException.Failed(
                "not-found",
                $"The journal of {_client.Network} has no such transaction. One that was signed elsewhere gets there by 'satchel broadcast'."
            );
        var newest = _journal.VersionsOf(target).LastOrDefault(version => version.IsInFlight) ?? target;
        return Order.ToReplace(target, newest, signerOf(target), cancel, options, _client);
    }
}
