using System.Buffers;
using System.Diagnostics.CodeAnalysis;

namespace Satchel.Core;

/// <summary>Hexadecimal as people paste it: either case, with or without <c>0x</c>.</summary>
internal static class Hex
{
    public static string Encode(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(bytes);

    public static string Encode0x(ReadOnlySpan<byte> bytes) => "0x" + Convert.ToHexStringLower(bytes);

    public static ReadOnlySpan<char> Strip0x(ReadOnlySpan<char> text) =>
        text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? text[2..] : text;

    public static bool TryDecode(ReadOnlySpan<char> text, [NotNullWhen(true)] out byte[]? bytes)
    {
        text = Strip0x(text);
        bytes = new byte[text.Length / 2];
        if (text.Length % 2 == 0 && Convert.FromHexString(text, bytes, out _, out _) == OperationStatus.Done)
        {
            return true;
        }

        bytes = null;
        return false;
    }

    /// <summary>Decodes a user's hex, ignoring white space. An error names <paramref name="what"/> but never repeats the text.</summary>
    public static byte[] Parse(string text, string what)
    {
        var digits = string.Concat(text.Where(c => !char.IsWhiteSpace(c)));
        if (TryDecode(digits, out var bytes))
        {
            return bytes;
        }

        var body = Strip0x(digits).ToString();
        var good = body.TakeWhile(char.IsAsciiHexDigit).Count();
        throw SatchelException.BadInput(
            "bad-hex",
            good < body.Length
                ? $"{what} is not hex: character {good + 1 + digits.Length - body.Length} is not one of 0-9 and a-f."
                : $"{what} has an odd number of hex digits ({body.Length}); a byte takes two. Was it cut short?"
        );
    }

    public static byte[] Parse(string text, string what, int length)
    {
        var bytes = Parse(text, what);
        return bytes.Length == length
            ? bytes
            : throw SatchelException.BadInput("bad-hex", $"{what} must have {length * 2} hex digits; this has {bytes.Length * 2}.");
    }
}
