using System.Text.Json;

namespace Satchel.Wallet;

/// <summary>
/// The journal on disk: a header that says how long it is at least, then one checksummed record a line, only ever appended. Past that
/// length, a last line with no line end is a write that a crash cut short, and nothing was submitted on its strength.
/// </summary>
internal sealed class JournalFile(string path)
{
    public const int Version = 1;
    public const long MaxBytes = 1L << 30;

    private const int ChecksumLength = Watermark.ChecksumLength;

    private static readonly Watermark Header = new("satchel-journal", Version, count: 1);

    private long _offset;
    private int _lines;

    /// <summary>Hands over the records that were added since the last call. The receiver returns false for one that makes no sense.</summary>
    public void ReadNew(Func<JournalRecord, bool> receive)
    {
        ReadOnlySpan<byte> rest = ReadTail();
        var written = _lines == 0 && Header.Parse(rest, $"The journal '{path}'") is [var length] ? length : 0;
        while (rest.IndexOf((byte)'\n') is >= 0 and var end)
        {
            if (!(_lines == 0 ? written > 0 : Parse(rest[..end]) is { } record && receive(record)))
            {
                throw Damaged($"at line {_lines + 1}");
            }

            _offset += end + 1;
            _lines++;
            rest = rest[(end + 1)..];
        }

        // The header is written whole or not at all.
        if (_lines == 0 && Path.Exists(path))
        {
            throw Damaged("at line 1");
        }

        if (_offset + (Parse(rest) is null ? 0 : rest.Length + 1) < written)
        {
            throw Damaged($"after line {_lines}: it had {written:N0} bytes, and its newest records are lost");
        }
    }

    /// <summary>Ends a line that lacks only its line end, or else moves it aside. Call it with the lock held, after reading.</summary>
    public void Mend()
    {
        if (ReadTail() is not { Length: > 0 } torn)
        {
            return;
        }

        var isWhole = Parse(torn) is not null;
        if (!isWhole)
        {
            PrivateFile.Replace($"{path}.{_offset}.torn", torn);
        }

        Write(_offset + (isWhole ? torn.Length : 0), isWhole ? "\n"u8 : []);
    }

    /// <summary>Appends records and syncs them to the disk. Call it with the lock held, after reading and mending.</summary>
    public void Append(IEnumerable<JournalRecord> records)
    {
        if (_lines == 0)
        {
            byte[] header = [.. Header.Format(Header.Format(0).Length + 1), (byte)'\n'];
            PrivateFile.Create(path, header);
            (_offset, _lines) = (header.Length, 1);
        }

        using var lines = new MemoryStream();
        foreach (var json in records.Select(record => JsonSerializer.SerializeToUtf8Bytes(record, JournalJson.Default.JournalRecord)))
        {
            lines.Write([.. Watermark.Checksum(json), (byte)' ', .. json, (byte)'\n']);
        }

        Write(_offset, lines.GetBuffer().AsSpan(0, (int)lines.Length));
    }

    private static JournalRecord? Parse(ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd((byte)'\r');
        try
        {
            return
                line.Length > ChecksumLength
                && line[ChecksumLength] == ' '
                && line.StartsWith(Watermark.Checksum(line[(ChecksumLength + 1)..]))
                ? JsonSerializer.Deserialize(line[(ChecksumLength + 1)..], JournalJson.Default.JournalRecord)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private byte[] ReadTail()
    {
        try
        {
            if (_lines == 0 && !Path.Exists(path))
            {
                return [];
            }

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var tail =
                file.Length < _offset ? throw Damaged("(it has shrunk)")
                : file.Length > MaxBytes ? throw Damaged("(it is larger than the limit of 1 GiB)")
                : new byte[file.Length - _offset];
            file.Position = _offset;
            file.ReadExactly(tail);
            return tail;
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble($"read the journal '{path}'", error);
        }
    }

    private void Write(long offset, ReadOnlySpan<byte> bytes)
    {
        try
        {
            using var file = PrivateFile.Open(path, FileMode.Open, FileShare.ReadWrite);
            try
            {
                file.SetLength(offset);
                file.Position = offset;
                PrivateFile.Write(file, bytes);
                file.Flush(flushToDisk: true);

                // Only now, so that no crash leaves the header ahead of the records. The next sync takes it along.
                file.Position = 0;
                PrivateFile.Write(file, Header.Format(offset + bytes.Length));
            }
            catch (IOException)
            {
                // The user will hear that this failed, so no later run may find it and submit it.
                file.SetLength(offset);
                throw;
            }
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble($"write the journal '{path}'", error);
        }
    }

    private SatchelException Damaged(string where) =>
        SatchelException.Failed(
            "damaged-journal",
            $"The journal '{path}' is damaged {where}. Without it Satchel cannot rule out paying twice, so it stops. "
                + "Check your latest payments on the chain; then put back a copy of the file, or move it away. It holds no keys."
        );
}
