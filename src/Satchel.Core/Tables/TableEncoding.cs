using System.Text;

namespace Satchel.Core;

/// <summary>Finds a table's encoding. Unlike a password, a table can fall back on Windows-1252: its numbers and addresses are ASCII.</summary>
internal static class TableEncoding
{
    /// <summary>The encoding, and where the text starts.</summary>
    public static (Encoding Encoding, long Start) Detect(Stream stream, string what)
    {
        var start = stream.Position;
        Span<byte> head = stackalloc byte[4];
        var (encoding, mark) = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)] switch
        {
            [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] or [0x1F, 0x8B, ..] => throw SatchelException.BadInput(
                "bad-table",
                $"{what} is a workbook or an archive, not text. Save it as CSV, or unpack it."
            ),
            [0xEF, 0xBB, 0xBF, ..] => (new UTF8Encoding(false), 3),
            [0xFF, 0xFE, 0, 0] => (new UTF32Encoding(bigEndian: false, false), 4),
            [0, 0, 0xFE, 0xFF] => (new UTF32Encoding(bigEndian: true, false), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(bigEndian: false, false), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(bigEndian: true, false), 2),
            [not 0, 0, ..] => (new UnicodeEncoding(bigEndian: false, false), 0),
            [0, not 0, ..] => (new UnicodeEncoding(bigEndian: true, false), 0),
            _ => ((Encoding?)null, 0),
        };
        stream.Position = start;
        return (
            encoding ?? (IsUtf8(stream) ? new UTF8Encoding(false) : CodePagesEncodingProvider.Instance.GetEncoding(1252)!),
            start + mark
        );
    }

    private static bool IsUtf8(Stream stream)
    {
        using var reader = new StreamReader(stream, new UTF8Encoding(false, throwOnInvalidBytes: true), false, 1 << 16, leaveOpen: true);
        var buffer = new char[1 << 14];
        try
        {
            while (reader.Read(buffer) > 0)
            {
                // Decoding is the check.
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
