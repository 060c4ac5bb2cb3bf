namespace Satchel.Wallet;

/// <summary>
/// The journal's transactions that carry out one request, for each of its parts: one for a payment, one a row for a list. It keeps up
/// with what any command writes, so however runs die or overlap, what is owed is always the journal's word. Use it with the lock held.
/// </summary>
internal abstract class Attempts(Journal journal, int count)
{
    private readonly Attempt[]?[] _byPart = new Attempt[count][];
    private readonly Dictionary<string, int[]> _partsById = [];
    private long _revision;
    private Standing? _lastStanding;

    public int Count => count;

    protected Journal Journal => journal;

    /// <summary>The entries that may be earlier attempts. They are tracked afresh before <see cref="Begin"/> reads them.</summary>
    public abstract IEnumerable<JournalEntry> Earlier();

    /// <summary>Finds the earlier attempts, refuses a request that they put in doubt, and returns warnings.</summary>
    public virtual List<string> Begin()
    {
        Load();
        return [];
    }

    /// <summary>Takes in what was written since the last call, and hands <paramref name="other"/> each entry that is no attempt.</summary>
    public void CatchUp(Action<JournalEntry>? other = null)
    {
        foreach (var entry in journal.ChangedSince(_revision).Where(entry => !Note(entry)))
        {
            other?.Invoke(entry);
        }

        _revision = journal.Revision;
    }

    public bool Contains(string id) => _partsById.ContainsKey(id);

    public IReadOnlyList<Attempt> Of(int part) => _byPart[part] ?? [];

    /// <summary>The one that paid a part or may yet; else the last; else null.</summary>
    public Attempt? Best(int part) => _byPart[part] is [var only] ? only : _byPart[part]?.MaxBy(attempt => (Rank(attempt), attempt.Serial));

    /// <summary>Adds to a new entry what marks it as an attempt at these parts.</summary>
    public virtual JournalEntry Stamp(JournalEntry entry, int[] parts) => entry;

    /// <summary>Whether a part may be signed, now that it has these attempts.</summary>
    public bool IsOwed(int part) => _byPart[part] is not { } attempts || Array.TrueForAll(attempts, AllowsAnother);

    public List<int> Owed() => [.. Enumerable.Range(0, count).Where(IsOwed)];

    /// <summary>The ids of the entries that paid nothing, and that signing these parts puts aside.</summary>
    public virtual IEnumerable<string> SupersededBy(IEnumerable<int> parts) => parts.SelectMany(Of).Select(attempt => attempt.Id);

    /// <summary>Refuses to go on if another command has done what these parts would do, in a way that is no attempt at them.</summary>
    public virtual void RequireStillOwed(List<int> parts) { }

    /// <summary>The parts that an entry carries out; none if it is no attempt.</summary>
    protected abstract int[] PartsOf(JournalEntry entry);

    /// <summary>Whether an attempt does not stand in the way of signing its part anew.</summary>
    protected abstract bool AllowsAnother(Attempt attempt);

    /// <summary>Starts over from <see cref="Earlier"/>.</summary>
    protected void Load()
    {
        Array.Clear(_byPart);
        _partsById.Clear();
        foreach (var entry in Earlier())
        {
            Note(entry);
        }

        _revision = journal.Revision;
    }

    /// <summary>False for an entry that is no attempt. The same bytes, once refused, can be signed again for other parts.</summary>
    protected bool Note(JournalEntry entry)
    {
        var parts = PartsOf(entry);
        foreach (var part in _partsById.Remove(entry.Id, out var before) ? before : [])
        {
            _byPart[part] = Array.FindAll(_byPart[part]!, attempt => attempt.Id != entry.Id) is [_, ..] rest ? rest : null;
        }

        if (parts.Length == 0)
        {
            return false;
        }

        // The rows of one block stand alike, and a long list keeps one copy for them all.
        _lastStanding = entry.Standing == _lastStanding ? _lastStanding : entry.Standing;
        var noted = Attempt.Of(entry) with { Standing = _lastStanding };
        _partsById[entry.Id] = parts;
        foreach (var part in parts)
        {
            _byPart[part] = [.. Of(part), noted];
        }

        return true;
    }

    private static int Rank(Attempt attempt) =>
        attempt.Standing.State switch
        {
            PaymentState.Confirmed => 4,
            PaymentState.Pending or PaymentState.Unknown => 3,
            PaymentState.Failed => 2,
            PaymentState.Dropped => 0,
            _ => 1,
        };
}
