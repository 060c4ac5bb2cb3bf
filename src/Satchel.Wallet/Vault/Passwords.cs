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
}
