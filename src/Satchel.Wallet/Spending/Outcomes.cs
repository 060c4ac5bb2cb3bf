namespace Satchel.Wallet;

/// <summary>Reads a list of pending and unseen transactions.</summary>
internal static class Outcomes
{
    /// <summary>Those that may be acknowledged once shown. A dropped version says nothing of a payment that has another one under way.</summary>
    public static List<JournalEntry> Over(this IReadOnlyList<JournalEntry> entries)
    {
        var open = entries.Where(entry => entry.IsInFlight).Select(entry => entry.Family).ToHashSet();
        return [.. entries.Where(entry => entry.Standing.IsSettled && !open.Contains(entry.Family))];
    }
}
