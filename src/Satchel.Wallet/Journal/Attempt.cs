namespace Satchel.Wallet;

/// <summary>An entry's state without its bytes. A list holds one for each of up to 100,000 transactions.</summary>
internal sealed record Attempt(string Id, string OriginalId, Standing Standing, Amount MaxFee)
{
    public bool IsCancellation { get; private init; }

    public bool Acknowledged { get; private init; }

    public bool WasRefused { get; private init; }

    public int Reopenings { get; private init; }

    public long Serial { get; private init; }

    public static Attempt Of(JournalEntry entry) =>
        new(entry.Id, entry.OriginalId, entry.Standing, entry.Effect.Fee)
        {
            IsCancellation = entry.IsCancellation,
            Acknowledged = entry.Acknowledged,
            WasRefused = entry.WasRefused,
            Reopenings = entry.Reopenings,
            Serial = entry.Serial,
        };
}
