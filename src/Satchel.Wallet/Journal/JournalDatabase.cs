using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Satchel.Wallet;

/// <summary>
/// The journal's SQLite file, open for one turn at its lock: entries with a checksum each, and their <see cref="JournalIndex"/>. It keeps
/// a rollback journal and no write-ahead log, so that at rest all is in one file, which can be read on a read-only disk.
/// </summary>
internal sealed class JournalDatabase : IDisposable
{
    public const int Version = 2;

    private const string Select = "SELECT serial, revision, checksum, record FROM entries";
    private const string Synced = "PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON";

    private const string Schema = """
        CREATE TABLE entries (
            serial INTEGER PRIMARY KEY,
            revision INTEGER NOT NULL UNIQUE,
            checksum INTEGER NOT NULL,
            record BLOB NOT NULL);
        CREATE TABLE state (revision INTEGER NOT NULL, imported INTEGER NOT NULL);
        INSERT INTO state VALUES (0, 0);
        PRAGMA user_version = 2;
        """;

    private readonly SqliteFile _file;
    private readonly JournalIndex _index;
    private readonly JournalPaths _paths;
    private readonly Asset _coin;

    private JournalDatabase(string? file, JournalPaths paths, Asset coin)
    {
        _file = new SqliteFile(file, paths);
        (_index, _paths, _coin) = (new JournalIndex(_file, paths), paths, coin);
    }

    /// <summary>Counts every change of an entry that was ever committed.</summary>
    public long Revision { get; private set; }

    /// <summary>Whether it holds nothing but what it was made with.</summary>
    public bool IsUntouched => _file.Number("SELECT imported FROM state") == Revision;

    public long LastSerial => _file.Number("SELECT coalesce(max(serial), 0) FROM entries");

    public static JournalDatabase Open(JournalPaths paths, Asset coin) =>
        new JournalDatabase(paths.Database, paths, coin).Start(database =>
        {
            // The version comes first, since setting the journal mode could change a newer file.
            if (database._file.Number("PRAGMA user_version") is var version and not Version)
            {
                throw version > Version
                    ? SatchelException.NewerFormat($"The journal '{paths.Database}'", version, Version)
                    : paths.Damaged("it is not a journal");
            }

            // Reads share one transaction, which spares each its own locking, and shows one state to a reader without the journal's lock.
            database._file.Script($"PRAGMA journal_mode = TRUNCATE; {Synced}; BEGIN");
            database.Revision = database._file.Number("SELECT revision FROM state");
        });

    /// <summary>Makes a database in an empty file, or for null in memory.</summary>
    /// <param name="file">Nothing rolls it back after a crash, so it must be a draft.</param>
    /// <param name="paths">What errors name.</param>
    /// <param name="coin">The asset of fees.</param>
    /// <param name="fill">Writes its first entries, and returns how many changes they stand for.</param>
    public static JournalDatabase Create(string? file, JournalPaths paths, Asset coin, Func<JournalDatabase, long> fill) =>
        new JournalDatabase(file, paths, coin).Start(database =>
        {
            database._file.Script($"PRAGMA journal_mode = MEMORY; PRAGMA cache_size = -32768; {Synced}");
            database.InTransaction(() =>
            {
                database._file.Script(Schema);
                database._index.Create();
                database.Revision = fill(database);
                database._file.Execute("UPDATE state SET imported = ?1", database.Revision);
            });
        });

    public JournalEntry? Find(string id) => Tagged(IdTag(id), newestFirst: false).FirstOrDefault();

    public IEnumerable<JournalEntry> Tagged(string tag, bool newestFirst) =>
        _index
            .Serials(tag, newestFirst)
            .Select(serial => _file.First($"{Select} WHERE serial = ?1", Read, serial)?.Entry ?? throw _paths.Damaged("an entry has gone"));

    /// <summary>The entries that were written after a revision, in the order of their last change.</summary>
    public IEnumerable<JournalEntry> ChangedSince(long revision)
    {
        while (_file.First($"{Select} WHERE revision > ?1 ORDER BY revision LIMIT 1", Read, revision) is { } row)
        {
            revision = row.Revision > revision ? row.Revision : throw _paths.Damaged("its entries are out of order");
            yield return row.Entry;
        }
    }

    public List<string> TagsStartingWith(string prefix) => _index.TagsStartingWith(prefix);

    /// <summary>Does all of the work or none of it, and returns once it is on the disk.</summary>
    public void InTransaction(Action work)
    {
        var before = Revision;
        _file.Script(_file.IsInTransaction ? "COMMIT; BEGIN IMMEDIATE" : "BEGIN IMMEDIATE");
        try
        {
            work();
            _file.Execute("UPDATE state SET revision = ?1", Revision);
            _file.Script("COMMIT; BEGIN");
        }
        catch
        {
            // SQLite has rolled back by itself after some errors.
            Revision = before;
            if (_file.IsInTransaction)
            {
                _file.Script("ROLLBACK");
            }

            throw;
        }
    }

    /// <summary>Writes an entry over what was <paramref name="stored"/> under its id, and returns it with its serial, its first revision.</summary>
    public JournalEntry Write(JournalEntry? stored, JournalEntry entry)
    {
        var record = JournalRecord.Serialize(entry);
        var revision = ++Revision;
        var serial = stored?.Serial ?? revision;
        var checksum = Checksum(serial, revision, record);
        if (stored is not null)
        {
            const string Update = "UPDATE entries SET revision = ?1, checksum = ?2, record = ?3 WHERE serial = ?4";
            _file.Execute(Update, revision, checksum, record, serial);
        }
        else if (_index.Serials(IdTag(entry.Id)).Any())
        {
            throw new InvalidOperationException("The journal has this entry already.");
        }
        else
        {
            _file.Execute("INSERT INTO entries VALUES (?1, ?2, ?3, ?4)", serial, revision, checksum, record);
        }

        Retag(serial, stored is null ? [] : TagsOf(stored), TagsOf(entry));
        return entry with { Serial = serial };
    }

    public void Delete(JournalEntry stored)
    {
        Revision++;
        _file.Execute("DELETE FROM entries WHERE serial = ?1", stored.Serial);
        Retag(stored.Serial, TagsOf(stored), []);
    }

    /// <summary>Reads all of it, where a look-up checks only what its answer rests on.</summary>
    public void Verify()
    {
        if (_file.First("PRAGMA integrity_check(1)", row => row.Text(0)) is not "ok")
        {
            throw _paths.Damaged("SQLite's own check fails");
        }

        if (_file.Number("SELECT coalesce(max(revision), 0) FROM entries") > Revision)
        {
            throw _paths.Damaged("its count of changes is behind its entries");
        }

        _index.Verify(ChangedSince(0).SelectMany(TagsOf, (entry, tag) => (tag, entry.Serial)));
    }

    public void Dispose() => _file.Dispose();

    private static long Checksum(long serial, long revision, ReadOnlySpan<byte> record) =>
        BinaryPrimitives.ReadInt64BigEndian(SHA256.HashData(record)) ^ (serial << 32) ^ revision;

    private static string IdTag(string id) => "id " + id;

    private static HashSet<string> TagsOf(JournalEntry entry) => [IdTag(entry.Id), .. Tags.Of(entry)];

    private JournalDatabase Start(Action<JournalDatabase> prepare)
    {
        try
        {
            prepare(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private void Retag(long serial, HashSet<string> before, HashSet<string> after)
    {
        foreach (var tag in before.Where(tag => !after.Contains(tag)))
        {
            _index.Remove(tag, serial);
        }

        foreach (var tag in after.Where(tag => !before.Contains(tag)))
        {
            _index.Add(tag, serial);
        }
    }

    private Row Read(SqliteFile.Row columns)
    {
        var (serial, revision) = (columns.Number(0), columns.Number(1));
        var record = columns.Bytes(3);
        return columns.Number(2) == Checksum(serial, revision, record) && JournalRecord.Parse(record)?.ToEntry(_coin) is { } entry
            ? new Row(entry with { Serial = serial }, revision)
            : throw _paths.Damaged("an entry does not match its checksum");
    }

    private sealed record Row(JournalEntry Entry, long Revision);
}
