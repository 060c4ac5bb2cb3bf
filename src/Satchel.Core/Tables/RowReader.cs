using System.Text;

namespace Satchel.Core;

/// <summary>
/// Splits text into rows (RFC 4180). A quote opens a cell only at its start, and one that does not close properly is an error:
/// a lenient reader would let a stray quote swallow the rows after it.
/// </summary>
internal sealed class RowReader(TextReader text, char separator, string what)
{
    public const int MaxRowLength = 1 << 16;

    private const int End = -1;

    private readonly StringBuilder _cell = new();
    private readonly List<string> _cells = [];
    private int _line = 1;
    private int _rowLine;
    private int _rowLength;

    public TableRow? Next()
    {
        if (text.Peek() == End)
        {
            return null;
        }

        (_rowLine, _rowLength) = (_line, 0);
        _cells.Clear();
        int after;
        do
        {
            after = ReadCell();
            _cells.Add(_cell.ToString().Trim());
        } while (after == separator);
        return new TableRow(_rowLine, [.. _cells]);
    }

    /// <summary>Fills the cell, and returns what ended it.</summary>
    private int ReadCell()
    {
        _cell.Clear();
        var next = SkipSpace();
        if (next == '"')
        {
            ReadQuoted();
            next = SkipSpace();
            return EndsCell(next)
                ? next
                : throw Bad("has text after a closing quote. Quote the whole cell, and double each quote inside it");
        }

        for (; !EndsCell(next); next = Read())
        {
            _cell.Append((char)next);
        }

        return next;
    }

    private void ReadQuoted()
    {
        for (var next = Read(); next != '"' || text.Peek() == '"'; next = Read())
        {
            _cell.Append(
                next switch
                {
                    End => throw Bad("opens a quote that is never closed. Close it or remove it"),
                    '"' => (char)Read(),
                    _ => (char)next,
                }
            );
        }
    }

    private int SkipSpace()
    {
        var next = Read();
        while (!EndsCell(next) && (char.IsWhiteSpace((char)next) || next == '\uFEFF'))
        {
            next = Read();
        }

        return next;
    }

    private bool EndsCell(int next) => next == separator || next is '\n' or End;

    /// <summary>The next character, with every kind of line end as a line feed.</summary>
    private int Read()
    {
        if (++_rowLength > MaxRowLength)
        {
            throw Bad($"is longer than the limit of {MaxRowLength:N0} characters. Look for a quote that is never closed");
        }

        var next = text.Read();
        if (next is not ('\r' or '\n'))
        {
            return next != 0 ? next : throw Bad("is not text. Save the file as CSV");
        }

        if (next == '\r' && text.Peek() == '\n')
        {
            text.Read();
        }

        _line++;
        return '\n';
    }

    private SatchelException Bad(string why) => SatchelException.BadInput("bad-table", $"{what} cannot be read: line {_rowLine} {why}.");
}
