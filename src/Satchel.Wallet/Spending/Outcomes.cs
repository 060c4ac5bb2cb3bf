namespace Satchel.Wallet;

/// <summary>Decides which outcomes the user has seen.</summary>
internal static class Outcomes
{
    /// <summary>Those that may be acknowledged once shown. A dropped version says nothing of a payment that has another one under way.</summary>
    public static List<JournalEntry> Over(this IReadOnlyList<JournalEntry> entries)
    {
        var open = entries.Where(entry => entry.IsInFlight).Select(entry => entry.Family).ToHashSet();
        return [.. entries.Where(entry => entry.Standing.IsSettled && !open.Contains(entry.Family))];
    }

    /// <summary>Whether the user knows what became of an entry, once these versions of it have been shown.</summary>
    public static bool IsToldBy(this JournalEntry entry, List<JournalEntry> shown)
    {
        // Bytes that were only signed tell nothing of the versions that are out.
        var sent = shown.FindAll(version => version.Standing.State != PaymentState.Held);
        if (sent.Count == 0)
        {
            return entry.Told || shown.Exists(version => version.Id == entry.Id);
        }

        // Only a cancellation that won tells what became of its target; and a version shown as dropped, nothing of one that lives.
        return entry.IsCancellation
            || sent.Exists(version =>
                version.IsCancellation
                    ? version.IsInBlock
                    : version.Standing.State != PaymentState.Dropped || !(entry.IsInFlight || entry.IsInBlock)
            );
    }
}
