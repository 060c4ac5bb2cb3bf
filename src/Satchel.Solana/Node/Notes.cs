using System.Globalization;

namespace Satchel.Solana;

/// <summary>What the journal keeps beside a transaction's bytes.</summary>
internal static class Notes
{
    /// <summary>The last block height at which its blockhash is good.</summary>
    public const string LastValidHeight = "lastValidHeight";

    /// <summary>A slot before which it cannot have landed.</summary>
    public const string FromSlot = "fromSlot";

    /// <summary>The lamports that it puts into new accounts.</summary>
    public const string Rent = "rent";

    /// <summary>The accounts that its lookup tables stand for, with spaces between.</summary>
    public const string Loaded = "loaded";

    public static Dictionary<string, string> With(this IReadOnlyDictionary<string, string> notes, Lifetime lifetime) =>
        new(notes) { [LastValidHeight] = $"{lifetime.LastValidHeight}", [FromSlot] = $"{lifetime.FromSlot}" };

    public static long? Note(this SignedTransaction transaction, string name) =>
        long.TryParse(transaction.Notes.GetValueOrDefault(name), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    public static Message Message(this SignedTransaction transaction) =>
        Transaction.Read(Convert.FromBase64String(transaction.Raw)).Message with
        {
            Loaded =
            [
                .. transaction.Notes.GetValueOrDefault(Loaded, "").Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Pubkey.Parse),
            ],
        };
}
