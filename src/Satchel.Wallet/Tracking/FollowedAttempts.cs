namespace Satchel.Wallet;

/// <summary>Given transactions, each with its other versions. A faster one stands for the same wish; a cancellation for the opposite.</summary>
internal sealed class FollowedAttempts : Attempts
{
    private readonly Dictionary<(string OriginalId, bool IsCancellation), int> _parts;

    public FollowedAttempts(Journal journal, IEnumerable<JournalEntry> entries)
        : this(journal, entries.Select(WishOf).Distinct().Index().ToDictionary(wish => wish.Item, wish => wish.Index)) { }

    private FollowedAttempts(Journal journal, Dictionary<(string, bool), int> parts)
        : base(journal, parts.Count) => _parts = parts;

    public override IEnumerable<JournalEntry> Earlier() => _parts.Keys.SelectMany(wish => Journal.VersionsOf(wish.OriginalId));

    protected override int[] PartsOf(JournalEntry entry) => entry.IsSigned && _parts.TryGetValue(WishOf(entry), out var part) ? [part] : [];

    protected override bool AllowsAnother(Attempt attempt) => false;

    private static (string, bool) WishOf(JournalEntry entry) => (entry.OriginalId, entry.IsCancellation);
}
