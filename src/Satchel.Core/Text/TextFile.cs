using System.Text;
using System.Text.Unicode;

namespace Satchel.Core;

/// <summary>Decodes text as editors and shells really save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.</summary>
internal static class TextFile
{
    /// <summary>Reads a whole text file of at most <paramref name="limit"/> bytes.</summary>
    public static string Read(string path, int limit, string what) => Decode(InputFile.Read(path, limit, what), what);

    public static string Decode(ReadOnlySpan<byte> bytes, string what) => TryDecode(bytes) ?? throw NotText(what);

    /// <summary>The text without its byte-order mark, or null if the bytes are not Unicode text.</summary>
    public static string? TryDecode(ReadOnlySpan<byte> bytes)
    {
        using var utf8 = TryToUtf8(bytes);
        return utf8?.RevealText();
    }

    /// <summary>A password or passphrase, as UTF-8. It loses a byte-order mark and one final line end, and nothing else.</summary>
    public static Secret ToPassword(ReadOnlySpan<byte> bytes, string what)
    {
        using var utf8 = TryToUtf8(bytes) ?? throw NotText(what);
        var text = utf8.Bytes;
        return Secret.Copy(
            text.EndsWith("\r\n"u8) ? text[..^2]
            : text.EndsWith("\n"u8) || text.EndsWith("\r"u8) ? text[..^1]
            : text
        );
    }

    private static Secret? TryToUtf8(ReadOnlySpan<byte> bytes)
    {
        var (encoding, mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(bigEndian: false, false, true), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, false, true), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(bigEndian: false, false, true), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(bigEndian: true, false, true), 2),
            [not 0, 0, not 0, 0, ..] => (new UnicodeEncoding(bigEndian: false, false, true), 0),
            [0, not 0, 0, not 0, ..] => (new UnicodeEncoding(bigEndian: true, false, true), 0),
            _ => ((Encoding?)null, 0),
        };

        using var body = Secret.Copy(bytes[mark..]);
        if (encoding is null)
        {
            return Utf8.IsValid(body.Bytes) ? Secret.Copy(body.Bytes) : null;
        }

        char[] chars = [];
        try
        {
            chars = new char[encoding.GetCharCount(body.Bytes)];
            encoding.GetChars(body.Bytes, chars);
            return Secret.FromText(chars);
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
        finally
        {
            Array.Clear(chars);
        }
    }

    private static SatchelException NotText(string what) =>
        SatchelException.BadInput(
            "bad-encoding",
            $"{what} is not UTF-8 or UTF-16 text, and a code page cannot be guessed safely. Save it as UTF-8."
        );
}
