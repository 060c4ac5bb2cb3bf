namespace Satchel.Wallet;

/// <summary>The rules of <c>--id</c>: within one ledger a key names one request, and pays it at most once.</summary>
internal static class Idempotency
{
    public const int MaxKeyLength = 200;

    /// <summary>Refuses a key that is malformed, or that the journal has for another request.</summary>
    public static void Check(Journal journal, string? key, string request)
    {
        if (key is null)
        {
            return;
        }

        if (journal.Tagged(Tags.Key(Parse(key))).FirstOrDefault() is { } first && first.KeyedRequest != request)
        {
            throw Conflict(key, first);
        }
    }

    /// <summary>
    /// Refuses to sign anew in place of dropped attempts while a faster version of one is out for signing. Until its signed file is
    /// broadcast here, its id is not known, so it may be the very transaction that ruled them out.
    /// </summary>
    public static void RequireNoPreparedVersion(Journal journal, IEnumerable<Attempt> dropped)
    {
        var prepared = dropped
            .DistinctBy(attempt => attempt.Id)
            .SelectMany(attempt =>
                journal.Claiming(journal.Find(attempt.Id)?.Effect.Claims ?? []).Where(rival => rival.Replaces == attempt.OriginalId)
            )
            .FirstOrDefault(version => version is { Standing.State: PaymentState.Prepared, IsCancellation: false });
        if (prepared is not null)
        {
            throw SatchelException.Failed(
                "prepared",
                "A faster version of this payment was prepared for signing elsewhere, and may be what replaced it, so nothing was signed. "
                    + $"Broadcast its signed file; or, if it was never signed, run: satchel forget {prepared.Id}"
            );
        }
    }

    /// <summary>An empty key is most likely a variable that was not set, so it must not mean "no key".</summary>
    public static string Parse(string key) =>
        key.Length is > 0 and <= MaxKeyLength && key.Trim() == key && SafeText.Escape(key) == key
            ? key
            : throw SatchelException.BadInput(
                "bad-key-id",
                $"An idempotency key has from 1 to {MaxKeyLength} visible characters, and no space at either end. Nothing was signed."
            );

    public static SatchelException Conflict(string key, JournalEntry first) =>
        SatchelException.BadInput(
            "id-conflict",
            $"The key {SafeText.Quote(key)} belongs to another request: {first.Describe()}. Nothing was signed. "
                + "Give that request again to see its outcome, or choose a new key for this one."
        );

    /// <summary>
    /// Whether a transaction may be signed anew as soon as one block has ruled out the last. Anywhere else a reorganisation could let
    /// both pay. A development node seldom reaches finality, and has no peers who keep the old bytes.
    /// </summary>
    public static bool TrustsDrops(LedgerInfo ledger, Network network) => ledger.IsDevelopment && network.Kind != NetworkKind.Main;

    /// <summary>Whether an attempt that failed or was dropped can never pay after all.</summary>
    public static bool IsOver(Attempt attempt, bool trustsDrops) => attempt.Standing.IsFinal || attempt.WasRefused || trustsDrops;
}
