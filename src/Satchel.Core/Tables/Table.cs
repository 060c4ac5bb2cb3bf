using System.Text;

namespace Satchel.Core;

/// <summary>A row's trimmed cells, and the line of the file on which it starts.</summary>
internal readonly record struct TableRow(int Line, string[] Cells);

/// <summary>A file of separated values as people save it, read a row at a time.</summary>
internal sealed class Table : IDisposable
{
    private const int SampleChars = 1 << 16;
    private const int MaxPipedBytes = 1 << 30;

    private readonly Stream _stream;
    private readonly string _what;
    private readonly Encoding _encoding;
    private readonly long _start;
    private readonly bool _declaresSeparator;

    private Table(Stream stream, string what)
    {
        (_stream, _what) = (stream, what);
        (_encoding, _start) = TableEncoding.Detect(stream, what);
        using var reader = FromStart();
        var buffer = new char[SampleChars];
        var sample = new string(buffer, 0, reader.ReadBlock(buffer));
        var declared = Separators.Declared(sample);
        (Separator, _declaresSeparator) = (declared ?? Separators.Detect(sample), declared is not null);
    }

    public char Separator { get; }

    /// <summary>The rows that hold anything. Each enumeration starts over, so finish or drop one before the next.</summary>
    public IEnumerable<TableRow> Rows
    {
        get
        {
            using var text = FromStart();
            var reader = new RowReader(text, Separator, _what);
            while (reader.Next() is { } row)
            {
                if (!(_declaresSeparator && row.Line == 1) && Array.Exists(row.Cells, cell => cell.Length > 0))
                {
                    yield return row;
                }
            }
        }
    }

    /// <summary>Opens a file or a pipe. <paramref name="what"/> starts an error's sentence: "The payment list".</summary>
    public static Table Open(string path, long maxBytes, string what)
    {
        try
        {
            return Open(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite), maxBytes, what);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw InputFile.Unreadable(path, what, error);
        }
    }

    /// <summary>Takes the stream over, and closes it.</summary>
    public static Table Open(Stream stream, long maxBytes, string what)
    {
        try
        {
            if (!stream.CanSeek)
            {
                using var pipe = stream;
                stream = new MemoryStream(InputFile.Read(pipe, (int)Math.Min(maxBytes, MaxPipedBytes), what));
            }

            return stream.Length <= maxBytes
                ? new Table(stream, what)
                : throw SatchelException.BadInput("input-too-large", $"{what} is larger than the limit of {maxBytes:N0} bytes.");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public void Dispose() => _stream.Dispose();

    private StreamReader FromStart()
    {
        _stream.Position = _start;
        return new StreamReader(_stream, _encoding, detectEncodingFromByteOrderMarks: false, SampleChars, leaveOpen: true);
    }
}
