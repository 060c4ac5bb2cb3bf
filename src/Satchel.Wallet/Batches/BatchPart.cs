namespace Satchel.Wallet;

/// <summary>What the journal keeps of a batch with each of its transactions.</summary>
/// <param name="Id">Names the list by its content, whatever the order, labels and encoding of its file.</param>
/// <param name="Run">Counts from 1, and goes up when the list is paid again on purpose.</param>
/// <param name="Size">How many rows the list has.</param>
/// <param name="Rows">The rows that this transaction pays.</param>
internal sealed record BatchPart(string Id, int Run, int Size, IReadOnlyList<PaidRow> Rows)
{
    /// <summary>Set on one transaction of a run once the whole run was shown as finished. Seeing its transactions elsewhere does not count.</summary>
    public bool Reported { get; init; }
}

/// <summary>A row's identity: its payee, its amount in the smallest unit, and how many rows like it come before.</summary>
internal sealed record PaidRow(string To, string Units, int Twin, string? Label = null)
{
    internal (string, string, int) Key => (To, Units, Twin);
}
