using System.Buffers.Binary;
using System.Security.Cryptography;
using Microsoft.Data.Sqlite;

namespace Satchel.Wallet;

/// <summary>
/// The journal's SQLite file, open for one turn at its lock: entries with a checksum each, and their <see cref="Tags"/>. It keeps a
/// rollback journal and no write-ahead log, so that it is one file at rest, which can be read on a read-only disk.
/// </summary>
internal sealed class JournalDatabase : IDisposable
{
    public const int Version = 2;

    /// <summary>Rows are read so many at a time, so that no statement is open while the caller works.</summary>
    private const int PageSize = 256;

    private const string Columns = "serial, revision, id, record, checksum";

    private const string Schema = """
        CREATE TABLE entries (
            serial INTEGER PRIMARY KEY AUTOINCREMENT,
            revision INTEGER NOT NULL UNIQUE,
            id TEXT NOT NULL UNIQUE,
            record BLOB NOT NULL,
            checksum INTEGER NOT NULL);
        CREATE TABLE tags (tag TEXT NOT NULL, serial INTEGER NOT NULL, PRIMARY KEY (tag, serial)) WITHOUT ROWID;
        CREATE TABLE state (revision INTEGER NOT NULL, imported INTEGER NOT NULL);
        INSERT INTO state VALUES (0, 0);
        PRAGMA user_version = 2;
        """;

    private readonly Dictionary<string, SqliteCommand> _commands = [];
    private readonly SqliteConnection _connection;
    private readonly JournalPaths _paths;
    private readonly Asset _coin;

    private JournalDatabase(string source, JournalPaths paths, Asset coin)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source,
            Mode = SqliteOpenMode.ReadWrite,
            Pooling = false,
        };
        (_connection, _paths, _coin) = (new SqliteConnection(settings.ConnectionString), paths, coin);
    }

    /// <summary>Counts every change of an entry that was ever committed.</summary>
    public long Revision { get; private set; }

    /// <summary>Whether it holds nothing but what it was made with.</summary>
    public bool IsUntouched => Number("SELECT imported FROM state") == Revision;

    public long LastSerial => Number("SELECT coalesce(max(serial), 0) FROM entries");

    public static JournalDatabase Open(JournalPaths paths, Asset coin) =>
        new JournalDatabase(paths.Database, paths, coin).Start(database =>
        {
            database.Execute("PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");
            if (database.Number("PRAGMA user_version") is var version and not Version)
            {
                throw version > Version
                    ? SatchelException.NewerFormat($"The journal '{paths.Database}'", version, Version)
                    : paths.Damaged("it is not a journal");
            }

            database.Revision = database.Number("SELECT revision FROM state");
        });

    /// <summary>Makes a database in an empty file, or for null in memory, and has <paramref name="fill"/> import entries.</summary>
    public static JournalDatabase Create(string? file, JournalPaths paths, Asset coin, Action<JournalDatabase> fill) =>
        new JournalDatabase(file ?? ":memory:", paths, coin).Start(database =>
        {
            database.Execute("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON");
            database.InTransaction(() =>
            {
                database.Execute(Schema);
                fill(database);
                database.Execute("UPDATE state SET imported = $1", database.Revision);
            });
        });

    public JournalEntry? Find(string id) => Rows($"SELECT {Columns} FROM entries WHERE id = $1", id) is [var row] ? row.Entry : null;

    public IEnumerable<JournalEntry> Tagged(string tag, bool newestFirst)
    {
        const string Join = "SELECT entries.serial, revision, id, record, checksum FROM tags JOIN entries USING (serial) WHERE tag = $1";
        return newestFirst
            ? Paged(
                long.MaxValue,
                row => row.Entry.Serial,
                last => Rows($"{Join} AND tags.serial < $2 ORDER BY tags.serial DESC LIMIT {PageSize}", tag, last)
            )
            : Paged(
                0,
                row => row.Entry.Serial,
                last => Rows($"{Join} AND tags.serial > $2 ORDER BY tags.serial LIMIT {PageSize}", tag, last)
            );
    }

    /// <summary>The entries that were written after a revision, in the order of their last change.</summary>
    public IEnumerable<JournalEntry> ChangedSince(long revision) =>
        Paged(
            revision,
            row => row.Revision,
            last => Rows($"SELECT {Columns} FROM entries WHERE revision > $1 ORDER BY revision LIMIT {PageSize}", last)
        );

    /// <summary>The tags in use that have a prefix, in order. It takes one step for each, however many entries share it.</summary>
    public List<string> TagsStartingWith(string prefix)
    {
        List<string> tags = [];
        while (Scalar("SELECT tag FROM tags WHERE tag > $1 ORDER BY tag LIMIT 1", tags.Count == 0 ? prefix : tags[^1]) is string tag)
        {
            if (!tag.StartsWith(prefix, StringComparison.Ordinal))
            {
                break;
            }

            tags.Add(tag);
        }

        return tags;
    }

    /// <summary>Does all of the work or none of it, and returns once it is on the disk.</summary>
    public void InTransaction(Action work)
    {
        var before = Revision;
        Execute("BEGIN IMMEDIATE");
        try
        {
            work();
            Execute("UPDATE state SET revision = $1", Revision);
            Execute("COMMIT");
        }
        catch
        {
            // SQLite has rolled back by itself after some errors.
            Revision = before;
            if (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
            {
                Execute("ROLLBACK");
            }

            throw;
        }
    }

    /// <summary>Writes an entry over what was <paramref name="stored"/> under its id, and returns it with its serial.</summary>
    public JournalEntry Write(JournalEntry? stored, JournalEntry entry)
    {
        var record = JournalRecord.Serialize(entry);
        var (revision, checksum) = (++Revision, Checksum(Revision, record));
        if (stored is null)
        {
            Execute("INSERT INTO entries (revision, id, record, checksum) VALUES ($1, $2, $3, $4)", revision, entry.Id, record, checksum);
        }
        else
        {
            Execute(
                "UPDATE entries SET revision = $1, record = $2, checksum = $3 WHERE serial = $4",
                revision,
                record,
                checksum,
                stored.Serial
            );
        }

        var serial = stored?.Serial ?? SQLitePCL.raw.sqlite3_last_insert_rowid(_connection.Handle);
        Retag(serial, stored is null ? [] : Tags.Of(stored), Tags.Of(entry));
        return entry with { Serial = serial };
    }

    public void Delete(JournalEntry stored)
    {
        Revision++;
        Execute("DELETE FROM entries WHERE serial = $1", stored.Serial);
        Retag(stored.Serial, Tags.Of(stored), []);
    }

    /// <summary>Reads all of it. A harmed index would otherwise only make a payment go missing, in silence.</summary>
    public void Verify()
    {
        if (Scalar("PRAGMA integrity_check(1)") is not "ok")
        {
            throw _paths.Damaged("SQLite's own check fails");
        }

        var count = 0L;
        foreach (var entry in ChangedSince(0))
        {
            foreach (var tag in Tags.Of(entry))
            {
                count +=
                    Number("SELECT count(*) FROM tags WHERE tag = $1 AND serial = $2", tag, entry.Serial) == 1
                        ? 1
                        : throw _paths.Damaged("an entry is missing from its index");
            }
        }

        if (count != Number("SELECT count(*) FROM tags") || Number("SELECT coalesce(max(revision), 0) FROM entries") > Revision)
        {
            throw _paths.Damaged("its index does not match its entries");
        }
    }

    public void Dispose()
    {
        foreach (var command in _commands.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private static long Checksum(long revision, byte[] record) => BinaryPrimitives.ReadInt64BigEndian(SHA256.HashData(record)) ^ revision;

    private static IEnumerable<JournalEntry> Paged(long start, Func<Row, long> placeOf, Func<long, List<Row>> read)
    {
        for (var page = read(start); ; page = read(placeOf(page[^1])))
        {
            foreach (var row in page)
            {
                yield return row.Entry;
            }

            if (page.Count < PageSize)
            {
                yield break;
            }
        }
    }

    private JournalDatabase Start(Action<JournalDatabase> prepare)
    {
        try
        {
            Guarded(() =>
            {
                _connection.Open();
                return this;
            });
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
            Execute("DELETE FROM tags WHERE tag = $1 AND serial = $2", tag, serial);
        }

        foreach (var tag in after.Where(tag => !before.Contains(tag)))
        {
            Execute("INSERT INTO tags VALUES ($1, $2)", tag, serial);
        }
    }

    private List<Row> Rows(string sql, params object[] values) =>
        Guarded(() =>
        {
            List<Row> rows = [];
            using var reader = Command(sql, values).ExecuteReader();
            while (reader.Read())
            {
                if (
                    (reader[0], reader[1], reader[2], reader[3], reader[4])
                        is not
                        (long serial, long revision, string id, byte[] record, long sum)
                    || sum != Checksum(revision, record)
                    || JournalRecord.Parse(record)?.ToEntry(_coin) is not { } entry
                    || entry.Id != id
                )
                {
                    throw _paths.Damaged("an entry does not match its checksum");
                }

                rows.Add(new Row(entry with { Serial = serial }, revision));
            }

            return rows;
        });

    private long Number(string sql, params object[] values) => Scalar(sql, values) as long? ?? throw _paths.Damaged("a count is missing");

    private object? Scalar(string sql, params object[] values) => Guarded(() => Command(sql, values).ExecuteScalar());

    private void Execute(string sql, params object[] values) => Guarded(() => Command(sql, values).ExecuteNonQuery());

    private SqliteCommand Command(string sql, object[] values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            _commands[sql] = command = _connection.CreateCommand();
            command.CommandText = sql;
            for (var place = 1; place <= values.Length; place++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${place}" });
            }
        }

        for (var place = 0; place < values.Length; place++)
        {
            command.Parameters[place].Value = values[place];
        }

        return command;
    }

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException error)
        {
            // SQLITE_PERM, BUSY, LOCKED, NOMEM, READONLY, IOERR, FULL and CANTOPEN are the system's doing; the rest is the file's.
            throw error.SqliteErrorCode is 3 or 5 or 6 or 7 or 8 or 10 or 13 or 14
                ? PrivateFile.Trouble($"use the journal '{_paths.Database}'", error)
                : _paths.Damaged("SQLite cannot read it");
        }
    }

    private sealed record Row(JournalEntry Entry, long Revision);
}
