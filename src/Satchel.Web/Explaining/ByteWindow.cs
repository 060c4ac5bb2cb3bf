namespace Satchel.Web;

/// <summary>The stretch of an input that is on the screen. It starts on a whole line, and keeps its size wherever it moves.</summary>
internal readonly record struct ByteWindow(int Total, int Start = 0)
{
    public const int Size = 1024,
        Line = 16;

    public int End => Math.Min(Total, Start + Size);

    public ByteWindow From(int start) => this with { Start = Math.Clamp(start, 0, Math.Max(0, Total - Size + Line - 1)) / Line * Line };

    /// <summary>Stays if it has the range already; else puts the range near its top.</summary>
    public ByteWindow Showing(int offset, int length) => offset >= Start && offset + length <= End ? this : From(offset - (2 * Line));

    /// <summary>For each byte of the window, the last of the rows that holds it, which is the innermost; -1 if none does.</summary>
    public int[] Owners(IReadOnlyList<FieldRow> rows)
    {
        var owners = new int[End - Start];
        Array.Fill(owners, -1);
        foreach (var (index, row) in rows.Index())
        {
            var (from, to) = (Math.Clamp(row.Field.Offset, Start, End), Math.Clamp(row.End, Start, End));
            owners.AsSpan(from - Start, Math.Max(0, to - from)).Fill(index);
        }

        return owners;
    }
}
