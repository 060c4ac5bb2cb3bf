using System.Text;

namespace Satchel.Wallet;

/// <summary>Passwords and passphrases as people give them.</summary>
internal static class Passwords
{
    public const int MaxBytes = 4096;

    public static Secret FromTyped(string text) =>
        Encoding.UTF8.GetByteCount(text) <= MaxBytes
            ? Secret.FromText(text)
            : throw SatchelException.BadInput("input-too-large", $"The password is larger than the limit of {MaxBytes:N0} bytes.");

    /// <summary>A new secret, which was typed twice because nobody can see it. <paramref name="what"/> is "password" or "passphrase".</summary>
    public static Secret FromTypedTwice(string text, string again, string what) =>
        text == again
            ? FromTyped(text)
            : throw SatchelException.BadInput("password-mismatch", $"The two entries of the {what} differ. Type both again.");

    public static void RequireUsable(Secret password)
    {
        if (password.Length == 0)
        {
            throw SatchelException.BadInput(
                "empty-password",
                "A wallet's password cannot be empty. Nothing was changed; choose a password."
            );
        }

        if (IsGarbled(password))
        {
            throw SatchelException.BadInput(
                "bad-encoding",
                "The password did not arrive as UTF-8, so some of its characters were lost and others would open it too. "
                    + "Nothing was changed; use a UTF-8 terminal, or give the password in a UTF-8 file."
            );
        }
    }

    /// <summary>.NET puts U+FFFD for each byte of a variable or a keyboard that it cannot decode, so all such bytes become the same.</summary>
    public static bool IsGarbled(Secret text) => text.Bytes.IndexOf("\uFFFD"u8) >= 0;
}
