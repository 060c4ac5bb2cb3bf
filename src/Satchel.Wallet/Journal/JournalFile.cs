using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Satchel.Wallet;

/// <summary>
/// The journal on disk: a header line, then one checksummed record a line, only ever appended. A last line with no line end is
/// a write that a crash cut short. It was never synced, so nothing was submitted on its strength.
/// </summary>
internal sealed class JournalFile(string path)
{
    public const int Version = 1;
    public const long MaxBytes = 1L << 30;

    private const string Header = "satchel-journal ";
    private const int ChecksumLength = 8;

    private long _offset;
    private int _lines;

    /// <summary>Hands over the records that were added since the last call. The receiver returns false for one that makes no sense.</summary>
    public void ReadNew(Func<JournalRecord, bool> receive)
    {
        ReadOnlySpan<byte> rest = ReadTail();
        while (rest.IndexOf((byte)'\n') is >= 0 and var end)
        {
            if (!(_lines == 0 ? IsHeader(rest[..end]) : Parse(rest[..end]) is { } record && receive(record)))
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
            var header = Encoding.ASCII.GetBytes($"{Header}{Version}\n");
            PrivateFile.Create(path, header);
            (_offset, _lines) = (header.Length, 1);
        }

        using var lines = new MemoryStream();
        foreach (var json in records.Select(record => JsonSerializer.SerializeToUtf8Bytes(record, JournalJson.Default.JournalRecord)))
        {
            lines.Write([.. Checksum(json), (byte)' ', .. json, (byte)'\n']);
        }

        Write(_offset, lines.GetBuffer().AsSpan(0, (int)lines.Length));
    }

    private static byte[] Checksum(ReadOnlySpan<byte> json) =>
        Encoding.ASCII.GetBytes(Hex.Encode(SHA256.HashData(json).AsSpan(0, ChecksumLength / 2)));

    private static JournalRecord? Parse(ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd((byte)'\r');
        try
        {
            return line.Length > ChecksumLength && line.StartsWith(Checksum(line[(ChecksumLength + 1)..]))
                ? JsonSerializer.Deserialize(line[(ChecksumLength + 1)..], JournalJson.Default.JournalRecord)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private bool IsHeader(ReadOnlySpan<byte> line) =>
        line.StartsWith(Encoding.ASCII.GetBytes(Header))
        && long.TryParse(line[Header.Length..], CultureInfo.InvariantCulture, out var version)
        && (version > Version ? throw SatchelException.NewerFormat($"The journal '{path}'", version, Version) : version > 0);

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
            throw PrivateFile.Trouble("read the journal", error);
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
                file.Write(bytes);
                file.Flush(flushToDisk: true);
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
            throw PrivateFile.Trouble("write the journal", error);
        }
    }

    private SatchelException Damaged(string where) =>
        SatchelException.Failed(
            "damaged-journal",
            $"The journal '{path}' is damaged {where}. Without it Satchel cannot rule out paying twice, so it stops. "
                + "Restore the file from a backup; or check your latest payments on the chain, then move it away. It holds no keys."
        );
}
