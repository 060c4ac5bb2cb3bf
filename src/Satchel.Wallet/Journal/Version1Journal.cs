namespace Satchel.Wallet;

/// <summary>
/// Reads the journal of release 0.1.0: a header that says how long it is at least, then one checksummed record a line. Past that length,
/// a last line with no line end is a write that a crash cut short, and nothing was submitted on its strength.
/// </summary>
internal static class Version1Journal
{
    private const int ChecksumLength = Watermark.ChecksumLength;

    /// <summary>Far above the longest record, that of a Bitcoin batch with all its ancestors.</summary>
    private const int MaxLineBytes = 64 << 20;

    private static readonly Watermark Header = new(JournalMarker.Name, version: 1, count: 1);

    /// <summary>Whether a file that starts so is of this version, sound or not.</summary>
    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith("satchel-journal 1 "u8);

    /// <summary>Writes every entry to a new database, and returns the number of records. Only their places are held in memory.</summary>
    public static long Import(JournalPaths paths, Asset coin, JournalDatabase database)
    {
        using var file = new FileStream(paths.Marker, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var (entries, count) = Survey(file, paths);
        foreach (var (whole, last) in entries)
        {
            var entry = RecordAt(whole).ToEntry(coin)!;
            database.Write(null, Upgrade(last == whole ? entry : RecordAt(last).ToEntry(coin, entry)!, database));
        }

        return count;

        JournalRecord RecordAt(Place place)
        {
            var line = new byte[place.Length];
            file.Position = place.Start;
            file.ReadExactly(line);
            return Parse(line) ?? throw paths.DamagedAlone("and changes while it is read");
        }
    }

    /// <summary>Checks every line. Gives each entry's last record with a transaction and its last of all, oldest entry first.</summary>
    private static (IEnumerable<(Place Whole, Place Last)> Entries, long Count) Survey(Stream file, JournalPaths paths)
    {
        OrderedDictionary<string, (Place Whole, Place Last)> entries = [];
        var (number, read, written) = (0L, 0L, 0L);
        foreach (var (line, isEnded) in Lines(file, paths))
        {
            var place = new Place(read, line.Length);
            if (number == 0)
            {
                written = isEnded && Header.Parse(line.Span, paths.Marker) is [> 0 and var length] ? length : throw Damaged();
            }
            else if (Parse(line.Span) is { } record)
            {
                entries[record.Id] =
                    record.Transaction is not null ? (place, place)
                    : entries.TryGetValue(record.Id, out var before) ? (before.Whole, place)
                    : throw Damaged();
            }
            else if (isEnded)
            {
                throw Damaged();
            }
            else
            {
                break;
            }

            (number, read) = (number + 1, read + line.Length + 1);
        }

        return read >= written
            ? (entries.Values, number - 1)
            : throw paths.DamagedAlone($"after line {number}: it had {written:N0} bytes, and its newest records are lost");

        SatchelException Damaged() => paths.DamagedAlone($"at line {number + 1}");
    }

    /// <summary>
    /// Nothing is final yet: version 1 never looked at an outcome again. It did not keep why an entry was dropped, so each counts as
    /// refused, and is never sent again unasked.
    /// </summary>
    private static JournalEntry Upgrade(JournalEntry entry, JournalDatabase database) =>
        entry with
        {
            Standing = entry.Standing with { Anchor = entry.IsInBlock ? new Anchor(entry.Standing.Height ?? 0, null) : null },
            Fallback = entry.Standing.State == PaymentState.Dropped ? PaymentState.Dropped : PaymentState.Unknown,
            OriginalIntent = entry is { Replaces: { } original, IsCancellation: false } ? database.Find(original)?.Intent : null,
        };

    private static JournalRecord? Parse(ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd((byte)'\r');
        return
            line.Length > ChecksumLength && line[ChecksumLength] == ' ' && line.StartsWith(Watermark.Checksum(line[(ChecksumLength + 1)..]))
            ? JournalRecord.Parse(line[(ChecksumLength + 1)..])
            : null;
    }

    /// <summary>Each line is good only until the next is asked for.</summary>
    private static IEnumerable<(ReadOnlyMemory<byte> Line, bool IsEnded)> Lines(Stream file, JournalPaths paths)
    {
        var (buffer, start, end) = (new byte[1 << 16], 0, 0);
        while (true)
        {
            if (buffer.AsSpan(start, end - start).IndexOf((byte)'\n') is >= 0 and var length)
            {
                yield return (buffer.AsMemory(start, length), true);
                start += length + 1;
                continue;
            }

            buffer.AsSpan(start, end - start).CopyTo(buffer);
            (start, end) = (0, end - start);
            if (end == buffer.Length)
            {
                Array.Resize(
                    ref buffer,
                    end < MaxLineBytes ? end * 2 : throw paths.DamagedAlone("in a line that is longer than any record")
                );
            }

            var count = file.Read(buffer, end, buffer.Length - end);
            if (count == 0)
            {
                break;
            }

            end += count;
        }

        if (end > 0)
        {
            yield return (buffer.AsMemory(0, end), false);
        }
    }

    private readonly record struct Place(long Start, int Length);
}
