using System.Text;

namespace Satchel.Core;

/// <summary>One cell of a CSV file that Satchel writes.</summary>
internal readonly record struct Cell
{
    private Cell(string written) => Written = written;

    /// <summary>The cell as it stands in the file.</summary>
    public string? Written { get; }

    /// <summary>Text that a spreadsheet cannot run: an apostrophe goes before what could start a formula.</summary>
    public static implicit operator Cell(string? text)
    {
        text ??= "";
        var mayRun = text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..];
        var safe = (mayRun ? "'" : "") + SafeText.Escape(text);

        // Where the list separator is a semicolon, a spreadsheet starts a cell after each one, whatever our quotes say.
        safe = string.Join(
            ';',
            safe.Split(';')
                .Select((part, index) => index > 0 && part.TrimStart(' ', '"') is ['=' or '+' or '-' or '@', ..] ? "'" + part : part)
        );
        return new(safe.AsSpan().ContainsAny(",;\"") ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe);
    }

    /// <summary>A plain decimal, which may be negative. Anything else is written as text.</summary>
    public static Cell Number(string plain) =>
        plain.Skip(plain.StartsWith('-') ? 1 : 0).All(c => c == '.' || char.IsAsciiDigit(c)) ? new Cell(plain) : (Cell)plain;
}

/// <summary>Writes comma-separated values that open safely in a spreadsheet.</summary>
internal static class Spreadsheet
{
    /// <summary>UTF-8 with a byte-order mark, without which Excel assumes a code page, and CRLF (RFC 4180).</summary>
    public static byte[] ToFile(string[] headings, IEnumerable<Cell[]> rows)
    {
        using var bytes = new MemoryStream();
        using (var writer = new StreamWriter(bytes, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true)) { NewLine = "\r\n" })
        {
            Write(writer, headings, rows);
        }

        return bytes.ToArray();
    }

    public static void Write(TextWriter writer, string[] headings, IEnumerable<Cell[]> rows)
    {
        foreach (var line in Lines(headings, rows))
        {
            writer.WriteLine(line);
        }
    }

    /// <summary>One line a row: a line break in a cell is written as an escape.</summary>
    public static IEnumerable<string> Lines(string[] headings, IEnumerable<Cell[]> rows) =>
        rows.Prepend([.. headings.Select(heading => (Cell)heading)]).Select(row => string.Join(',', row.Select(cell => cell.Written)));
}
