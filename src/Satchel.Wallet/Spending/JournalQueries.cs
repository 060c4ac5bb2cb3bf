namespace Satchel.Wallet;

/// <summary>What single payments and batches both ask of the journal before they sign.</summary>
internal static class JournalQueries
{
    /// <summary>The transactions whose claims and funds are not to be used again.</summary>
    public static List<SignedTransaction> InFlight(this Journal journal) =>
        [.. journal.Entries.Where(entry => entry.IsInFlight).Select(entry => entry.Transaction)];

    /// <summary>Signatures are deterministic, so the same plan gives the same transaction, which a chain would carry out once.</summary>
    public static bool HasSent(this Journal journal, SignedTransaction signed) =>
        journal.Find(signed.Id) is { Standing.State: not (PaymentState.Held or PaymentState.Dropped) };
}
