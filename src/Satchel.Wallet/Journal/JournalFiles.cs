namespace Satchel.Wallet;

/// <summary>Opens, founds and migrates one ledger's journal, and notices damage to it. Use it with the journal's lock held.</summary>
internal sealed class JournalFiles(JournalPaths paths, Asset coin, Action<string>? progress)
{
    /// <summary>Up to this size a full check takes a few milliseconds, so every command makes one.</summary>
    private const long AlwaysCheckedBytes = 128 << 10;

    /// <summary>From this size on a full check is long enough to notice.</summary>
    private const long SlowlyCheckedBytes = 16 << 20;

    /// <summary>The database as it was when this last made it, or checked it in full.</summary>
    private JournalMarker? _checked;

    /// <summary>Why the journal cannot be written, if it is of version 1 on a disk that cannot take the new one.</summary>
    public SatchelException? ReadOnly { get; private set; }

    /// <summary>Null if nothing was ever written for this ledger.</summary>
    public JournalDatabase? Open() =>
        Guarded(() =>
        {
            ReadOnly = null;
            var head = ReadHead();
            if (Version1Journal.Starts(head))
            {
                return Migrate();
            }

            var marker = head is null ? null : JournalMarker.Parse(head, paths);
            if (File.Exists(paths.Database))
            {
                return OpenChecked(head, marker);
            }

            if (head is null)
            {
                return null;
            }

            throw marker is null ? paths.DamagedAlone("at line 1") : paths.Damaged("its database is missing");
        });

    /// <summary>Reads a journal of either version, with no lock, and changes nothing.</summary>
    public JournalDatabase Peek() => Guarded(() => Version1Journal.Starts(ReadHead()) ? Import(null) : JournalDatabase.Open(paths, coin));

    /// <summary>Makes an empty journal.</summary>
    public JournalDatabase Found() =>
        Guarded(() =>
        {
            Install(file => JournalDatabase.Create(file, paths, coin, _ => 0), _ => { });
            return JournalDatabase.Open(paths, coin);
        });

    public void NoteCommit(JournalDatabase database) => JournalMarker.TryUpdate(paths, database.Revision);

    /// <summary>Until its last step the old journal stands, and the next command starts over. After it, the new one does.</summary>
    private JournalDatabase Migrate()
    {
        const string OlderFile = "the first is of version 1, and the second has payments that it lacks";
        var earlierRevision = 0L;
        if (File.Exists(paths.Database))
        {
            using var earlier = JournalDatabase.Open(paths, coin);
            earlierRevision = earlier.IsUntouched ? earlier.Revision : throw paths.Unmatched(OlderFile);
        }

        progress?.Invoke("Moving the journal to its new format");
        try
        {
            Install(Import, revision =>
            {
                if (revision < earlierRevision)
                {
                    throw paths.Unmatched(OlderFile);
                }

                Version1Backup.Keep(paths);
            });
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error) || error is SatchelException { Code: "storage" })
        {
            ReadOnly = error as SatchelException ?? PrivateFile.Trouble($"move the journal '{paths.Marker}' to its new format", error);
            return Import(null);
        }

        return JournalDatabase.Open(paths, coin);
    }

    private JournalDatabase Import(string? file) =>
        JournalDatabase.Create(file, paths, coin, database => Version1Journal.Import(paths, coin, database));

    /// <summary>Builds the database under another name, so that none is ever found half made, and writes the marker last.</summary>
    private void Install(Func<string, JournalDatabase> build, Action<long> whenBuilt)
    {
        var draft = paths.Database + JournalPaths.DraftExtension;
        try
        {
            PrivateFile.Open(draft, FileMode.Create, FileShare.None).Dispose();
            long revision;
            using (var built = build(draft))
            {
                revision = built.Revision;
            }

            whenBuilt(revision);

            // SQLite would play into the new database the rollback journal of one that was moved away.
            File.Delete(paths.Rollback);
            File.Move(draft, paths.Database, overwrite: true);
            PrivateFile.SyncFolder(Path.GetDirectoryName(paths.Database)!);
            _checked = JournalMarker.Of(paths, revision);
            _checked.Replace(paths);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private JournalDatabase OpenChecked(byte[]? head, JournalMarker? marker)
    {
        var database = JournalDatabase.Open(paths, coin);
        try
        {
            RequireLatest(database, head, marker);
            var found = JournalMarker.Of(paths, database.Revision);
            if (found == marker ? _checked is null && found.Length <= AlwaysCheckedBytes : found != _checked)
            {
                if (found.Length >= SlowlyCheckedBytes)
                {
                    progress?.Invoke("Checking the journal");
                }

                database.Verify();
                _checked = found;
            }

            if (marker is null)
            {
                found.Replace(paths);
            }
            else if (found != marker)
            {
                JournalMarker.TryUpdate(paths, database.Revision);
            }

            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Only the marker tells the latest database from an older copy.</summary>
    private void RequireLatest(JournalDatabase database, byte[]? head, JournalMarker? marker)
    {
        // A kill while the journal was being founded leaves an empty database and no marker.
        if (head is null && database.Revision > 0)
        {
            throw paths.Unmatched("the first is missing, so the second may be an older copy");
        }

        if (head is not null && marker is null && !JournalMarker.IsAcceptance(head))
        {
            throw paths.Unmatched("the first cannot be read, so the second may be an older copy");
        }

        if (database.Revision < marker?.Revision)
        {
            throw paths.Unmatched("its newest records are lost");
        }
    }

    private byte[]? ReadHead()
    {
        if (!Path.Exists(paths.Marker))
        {
            return null;
        }

        using var file = new FileStream(paths.Marker, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        var head = new byte[256];
        return head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    private T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble($"use the journal '{paths.Marker}'", error);
        }
    }
}
