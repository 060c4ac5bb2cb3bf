namespace Satchel.Wallet;

/// <summary>
/// Finds the transaction that a single request repeats. With a key that is the key's, for good. Without one it is a guess: the same
/// intent, with an outcome that the user never saw.
/// </summary>
internal sealed class SingleAttempts(Journal journal, SingleIntent intent, SendOptions sending, bool trustsDrops) : Attempts(journal, 1)
{
    /// <summary>The transactions that were taken for this request. Their faster versions stand for it too.</summary>
    private readonly HashSet<string> _originalIds = [];

    private readonly HashSet<string> _signedIds = [];
    private List<string> _doubtfulIds = [];

    private bool Guesses => sending.Key is null && !sending.Again;

    public override IEnumerable<JournalEntry> Earlier() =>
        Journal
            .Tagged(sending.Key is { } key ? Tags.Key(key) : Tags.Intent(intent.Text))
            .SelectMany(entry => entry.IsSigned ? Journal.VersionsOf(entry.OriginalId) : [entry])
            .DistinctBy(entry => entry.Id);

    public override List<string> Begin()
    {
        Load();
        List<string> warnings = [];
        var alike = Journal.Tagged(Tags.Intent(intent.Text)).Where(entry => !Contains(entry.Id)).ToList();
        if (alike.Find(entry => entry.IsLive) is { } unseen && (sending.Key is not null || sending.Mode == SpendMode.DryRun))
        {
            warnings.Add(
                sending.Key is null
                    ? $"This repeats {unseen.Id}, whose outcome you have not seen. Without --again it would pay nothing."
                    : $"This is like {unseen.Id}, whose outcome you have not seen. The key is another, so it is paid as well."
            );
        }

        // What is signed elsewhere meets no guard there, so even a payment that was seen pending is worth naming.
        var open = sending.Mode == SpendMode.Prepare ? Journal.Tagged(Tags.Open(intent.Payer.Address)) : [];
        warnings.AddRange(
            open.Where(entry => entry.IsInFlight && intent.Payee is { } payee && entry.Effect.To == payee)
                .Select(entry =>
                    $"{entry.Id} already pays {entry.Effect.Amount} to this address, and has not confirmed. This would be a second payment."
                )
        );

        var doubtful = alike.FindAll(entry =>
            entry is { IsLive: false, WasRefused: false, Fallback: PaymentState.Unknown, IdempotencyKey: null }
            && !Journal.VersionsOf(entry.OriginalId).Exists(version => version.IsLive && version.IsCancellation == entry.IsCancellation)
        );
        _doubtfulIds = doubtful.FindAll(entry => entry.Standing.IsSettled).ConvertAll(entry => entry.Id);
        if (doubtful.FindLast(entry => !trustsDrops || !entry.Standing.IsSettled) is { } last)
        {
            var why = last.Standing.IsSettled ? "was dropped by a block that is not final yet" : "you gave up on";
            warnings.Add($"This repeats {last.Id}, which {why}. If that one confirms after all, both are paid.");
        }

        return warnings;
    }

    public override JournalEntry Stamp(JournalEntry entry, int[] parts)
    {
        _signedIds.Add(entry.Id);
        return entry with
        {
            Intent = intent.Text,
            Replaces = intent.Replaces?.Id,
            OriginalIntent = entry.IsCancellation ? null : intent.Replaces?.Intent,
        };
    }

    public override IEnumerable<string> SupersededBy(IEnumerable<int> parts) => base.SupersededBy(parts).Concat(_doubtfulIds);

    protected override int[] PartsOf(JournalEntry entry)
    {
        if (entry.IsCancellation != (intent.Purpose == JournalEntry.Cancellation))
        {
            return [];
        }

        if (!IsAskedFor(entry))
        {
            return entry.IsSigned && _originalIds.Contains(entry.OriginalId) ? [0] : [];
        }

        // A replacement that never went out says nothing of the versions that did. A first version speaks for all, whatever became of it.
        var wentOut = entry.IsLive || (entry.Fallback == PaymentState.Unknown && entry.Standing.IsSettled);
        if ((entry.Replaces is null || wentOut) && _originalIds.Add(entry.OriginalId))
        {
            Journal.VersionsOf(entry.OriginalId).ForEach(version => Note(version));
        }

        return [0];
    }

    protected override bool AllowsAnother(Attempt attempt) =>
        attempt.Standing.State == PaymentState.Dropped && (sending.Key is null || Idempotency.IsOver(attempt, trustsDrops));

    private bool IsAskedFor(JournalEntry entry)
    {
        if (sending.Key is not null)
        {
            return entry.IdempotencyKey == sending.Key;
        }

        if (_signedIds.Contains(entry.Id))
        {
            return true;
        }

        // A dry run shows what a new payment would be, with a warning.
        return Guesses
            && sending.Mode != SpendMode.DryRun
            && entry is { IsLive: true, Acknowledged: false }
            && Tags.IntentsOf(entry).Contains(intent.Text);
    }
}
