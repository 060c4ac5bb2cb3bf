using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>Solana's addresses, hashes and signatures: Base58 of a fixed length. They have no checksum, so little can be caught.</summary>
internal static class Base58Value
{
    private const int MaxBytes = 128;
    private const int LongestQuoted = 50;

    /// <summary>The bytes; an error has the given code, and says that the text is not <paramref name="what"/>.</summary>
    public static byte[] Parse(string text, int length, string code, string what)
    {
        text = text.Trim();
        if (Base58.TryDecode(text, MaxBytes, out var bytes) && bytes.Length == length)
        {
            return bytes;
        }

        var why =
            text.Length == 0 ? "it is empty"
            : text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? "it begins with 0x, as Ethereum's do"
            : Base58.IndexOfForeign(text) is >= 0 and var foreign ? $"character {foreign + 1} is not Base58, which leaves out 0, O, I and l"
            : bytes is null ? $"it holds far more than {length} bytes"
            : bytes.Length == 64 ? "it holds 64 bytes, as a signature or a secret key does"
            : $"it holds {bytes.Length} bytes instead of {length}";

        // What is much longer than an address may be a secret key, pasted in the wrong place.
        var subject = text.Length > LongestQuoted ? $"This text of {text.Length:N0} characters" : SafeText.Quote(text);
        throw SatchelException.BadInput(code, $"{subject} is not {what}: {why}. Copy it again.");
    }
}
