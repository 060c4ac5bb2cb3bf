namespace Satchel.Wallet;

/// <summary>Opens, founds and migrates one ledger's journal, and notices damage to it. Use it with the journal's lock held.</summary>
internal sealed class JournalFiles(JournalPaths paths, Asset coin, Action<string>? progress)
{
    /// <summary>Up to this size a full check takes a few milliseconds, so every command makes one.</summary>
    private const long AlwaysCheckedBytes = 128 << 10;

    private bool _wasChecked;

    /// <summary>Why the journal cannot be written, if it is of version 1 on a disk that cannot take the new one.</summary>
    public SatchelException? ReadOnly { get; private set; }

    /// <summary>Null if nothing was ever written for this ledger.</summary>
    public JournalDatabase? Open() =>
        Guarded<JournalDatabase?>(() =>
        {
            ReadOnly = null;
            var head = ReadHead();
            if (head is not null && Version1Journal.Starts(head))
            {
                return Migrate();
            }

            var marker = head is null ? null : JournalMarker.Parse(head, paths) ?? throw paths.Damaged("at line 1");
            if (File.Exists(paths.Database))
            {
                return OpenChecked(marker);
            }

            return marker is null ? null : throw paths.Damaged("its database is missing");
        });

    /// <summary>Reads a journal of either version, with no lock, and changes nothing.</summary>
    public JournalDatabase Peek() => Guarded(() => Version1Journal.Starts(ReadHead()) ? Import(null) : JournalDatabase.Open(paths, coin));

    /// <summary>Makes an empty journal.</summary>
    public JournalDatabase Found() => Guarded(() => Install(file => JournalDatabase.Create(file, paths, coin, _ => { }), () => { }));

    public void NoteCommit(JournalDatabase database) => JournalMarker.Of(paths, database.Revision).TryUpdate(paths);

    /// <summary>Until its last step the old journal stands, and the next command starts over. After it, the new one does.</summary>
    private JournalDatabase Migrate()
    {
        if (File.Exists(paths.Database))
        {
            using var earlier = JournalDatabase.Open(paths, coin);
            if (!earlier.IsUntouched)
            {
                throw paths.Damaged(
                    "the first is of version 1, and the second has later payments. If the first is an old backup, move it away"
                );
            }
        }

        progress?.Invoke("Moving the journal to its new format");
        try
        {
            return Install(Import, () =>
            {
                File.Copy(paths.Marker, paths.Backup, overwrite: true);
                using var backup = new FileStream(paths.Backup, FileMode.Open, FileAccess.ReadWrite);
                backup.Flush(flushToDisk: true);
            });
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error) || error is SatchelException { Code: "storage" })
        {
            ReadOnly = error as SatchelException ?? PrivateFile.Trouble($"move the journal '{paths.Marker}' to its new format", error);
            return Import(null);
        }
    }

    private JournalDatabase Import(string? file) =>
        JournalDatabase.Create(file, paths, coin, database => Version1Journal.Import(paths, coin, database));

    /// <summary>Builds the database under another name, so that none is ever found half made.</summary>
    private JournalDatabase Install(Func<string, JournalDatabase> build, Action beforeMarker)
    {
        var draft = paths.Database + ".new";
        try
        {
            PrivateFile.Open(draft, FileMode.Create, FileShare.None).Dispose();
            long revision;
            using (var built = build(draft))
            {
                revision = built.Revision;
            }

            beforeMarker();
            File.Move(draft, paths.Database, overwrite: true);
            PrivateFile.SyncFolder(Path.GetDirectoryName(paths.Database)!);
            JournalMarker.Of(paths, revision).Replace(paths);
            _wasChecked = true;
            return JournalDatabase.Open(paths, coin);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private JournalDatabase OpenChecked(JournalMarker? marker)
    {
        var database = JournalDatabase.Open(paths, coin);
        try
        {
            if (database.Revision < marker?.Revision)
            {
                throw paths.Damaged("its newest records are lost");
            }

            var found = JournalMarker.Of(paths, database.Revision);
            if (found != marker || (!_wasChecked && found.Length <= AlwaysCheckedBytes))
            {
                database.Verify();
                _wasChecked = true;
            }

            if (marker is null)
            {
                found.Replace(paths);
            }
            else if (found != marker)
            {
                found.TryUpdate(paths);
            }

            return database;
        }
        catch
        {
            database.Dispose();
            throw;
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
