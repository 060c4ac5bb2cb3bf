using System.Text;

namespace Satchel.Wallet;

/// <summary>
/// Finds entries by their <see cref="Tags"/>. SQLite has no checksums, so a harmed index would answer that a key was never paid. Here each
/// row's link is a checksum of itself and the next, as in DNSSEC's NSEC records: two neighbours prove that nothing lies between them.
/// </summary>
internal sealed class JournalIndex(SqliteFile file, JournalPaths paths)
{
    private const string Select = "SELECT tag, serial, link FROM tags";

    /// <summary>Sorts before every tag, so that each has a row before it.</summary>
    private const string FirstTag = "!";

    public void Create()
    {
        file.Script(
            "CREATE TABLE tags (tag TEXT NOT NULL, serial INTEGER NOT NULL, link INTEGER NOT NULL, PRIMARY KEY (tag, serial)) WITHOUT ROWID"
        );
        Insert(new Row(FirstTag, 0, 0), null);
    }

    /// <summary>The serials that have a tag. Each is looked up when it is asked for, so the caller may write meanwhile.</summary>
    public IEnumerable<long> Serials(string tag, bool newestFirst = false)
    {
        var row = newestFirst ? Around(tag, long.MaxValue).Before : Around(tag, 0).From;
        for (; row?.Tag == tag; row = newestFirst ? Around(tag, row.Serial).Before : Around(tag, row.Serial + 1).From)
        {
            yield return row.Serial;
        }
    }

    /// <summary>The tags in use that have a prefix, in order. It takes one step for each, however many entries share it.</summary>
    public List<string> TagsStartingWith(string prefix)
    {
        List<string> tags = [];
        var row = Around(prefix, 0).From;
        for (; row is not null && row.Tag.StartsWith(prefix, StringComparison.Ordinal); row = Around(row.Tag, long.MaxValue).From)
        {
            tags.Add(row.Tag);
        }

        return tags;
    }

    public void Add(string tag, long serial)
    {
        var (before, next) = Around(tag, serial);
        var row = new Row(tag, serial, 0);
        Insert(row, next);
        Relink(before, row);
    }

    public void Remove(string tag, long serial)
    {
        var (before, row) = Around(tag, serial);
        if (row is null || (row.Tag, row.Serial) != (tag, serial))
        {
            throw Damaged();
        }

        var next = From(tag, serial + 1);
        RequireLinked(row, next);
        file.Execute("DELETE FROM tags WHERE tag = ?1 AND serial = ?2", tag, serial);
        Relink(before, next);
    }

    /// <summary>Reads all of it, and refuses it unless it has just these rows, in any order.</summary>
    public void Verify(IEnumerable<(string Tag, long Serial)> expected)
    {
        var sum = expected.Aggregate(Hash(FirstTag, 0), (total, row) => total + Hash(row.Tag, row.Serial));
        Row? last = null;
        file.ForEach($"{Select} ORDER BY tag, serial", columns =>
        {
            var row = Read(columns);
            if (last is not null)
            {
                RequireLinked(last, row);
            }

            (sum, last) = (sum - row.Hash, row);
        });
        RequireLinked(sum == 0 && last is not null ? last : throw Damaged(), null);
    }

    /// <summary>64-bit FNV-1a of the tag's UTF-8 and the serial's eight bytes, the lowest first.</summary>
    private static ulong Hash(string tag, long serial)
    {
        const ulong Prime = 0x100000001b3;
        var hash = 0xcbf29ce484222325;
        foreach (var value in Encoding.UTF8.GetBytes(tag))
        {
            hash = (hash ^ value) * Prime;
        }

        for (var shift = 0; shift < 64; shift += 8)
        {
            hash = (hash ^ (byte)(serial >> shift)) * Prime;
        }

        return hash;
    }

    private static long LinkOf(Row row, Row? next) => (long)(row.Hash ^ ulong.RotateLeft(next?.Hash ?? 0, 32));

    private static Row Read(SqliteFile.Row columns) => new(columns.Text(0), columns.Number(1), columns.Number(2));

    /// <summary>The last row before a place and the first from it on, proven to be neighbours.</summary>
    private (Row Before, Row? From) Around(string tag, long serial)
    {
        var before = file.First($"{Select} WHERE (tag, serial) < (?1, ?2) ORDER BY tag DESC, serial DESC LIMIT 1", Read, tag, serial);
        var from = From(tag, serial);
        RequireLinked(before ?? throw Damaged(), from);
        return (before, from);
    }

    private Row? From(string tag, long serial) =>
        file.First($"{Select} WHERE (tag, serial) >= (?1, ?2) ORDER BY tag, serial LIMIT 1", Read, tag, serial);

    private void RequireLinked(Row row, Row? next)
    {
        if (row.Link != LinkOf(row, next))
        {
            throw Damaged();
        }
    }

    private void Insert(Row row, Row? next) => file.Execute("INSERT INTO tags VALUES (?1, ?2, ?3)", row.Tag, row.Serial, LinkOf(row, next));

    private void Relink(Row row, Row? next) =>
        file.Execute("UPDATE tags SET link = ?3 WHERE tag = ?1 AND serial = ?2", row.Tag, row.Serial, LinkOf(row, next));

    private SatchelException Damaged() => paths.Damaged("its index does not match its entries");

    private sealed record Row(string Tag, long Serial, long Link)
    {
        public ulong Hash { get; } = JournalIndex.Hash(Tag, Serial);
    }
}
