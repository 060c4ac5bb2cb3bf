using System.Globalization;

namespace Satchel.Wallet;

/// <summary>What a person gives, and is told, when they bring in a wallet.</summary>
internal static class Restoring
{
    public const int MaxPhraseBytes = 16 * 1024;

    /// <summary>Reads a day before the wallet's first payment. <paramref name="what"/> starts the error's sentence.</summary>
    public static DateTimeOffset Birthday(string text, string what) =>
        DateTimeOffset.TryParseExact(text.Trim(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var day)
        && day >= DateTimeOffset.UnixEpoch
        && day <= DateTimeOffset.UtcNow
            ? day
            : throw SatchelException.BadInput(
                "bad-date",
                $"{what} takes a day from 1970 to today (UTC), written like 2024-01-31, and not {SafeText.Quote(text)}."
            );

    /// <summary>Null unless the passphrase is likely not what the user meant.</summary>
    public static string? Warning(Secret passphrase) =>
        Passwords.IsGarbled(passphrase)
            ? "The passphrase did not arrive as UTF-8, so typed elsewhere it gives another wallet. Give it in a UTF-8 file."
        : passphrase.Bytes.Trim(" \t\r\n"u8).Length < passphrase.Length
            ? "The passphrase starts or ends with a space or a line break. That counts as part of it."
        : null;

    /// <summary>Goes with the restored wallet's first addresses.</summary>
    public static string Advice(bool hasPassphrase) =>
        hasPassphrase
            ? "Check one of these addresses: a mistyped passphrase gives another, empty wallet."
            : "Not the addresses that you know? The phrase may need a passphrase, or another scheme.";
}
