namespace Satchel.Core;

/// <summary>Makes processes take turns. The system releases the lock when its holder ends, however it ends.</summary>
internal sealed class FileLock : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly FileStream _stream;

    private FileLock(FileStream stream) => _stream = stream;

    /// <param name="path">The lock file. It stays empty, and is never deleted.</param>
    /// <param name="what">What the lock guards: "the journal".</param>
    /// <param name="progress">Told once if the wait is long enough to notice.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public static Task<FileLock> AcquireAsync(string path, string what, Action<string>? progress, CancellationToken cancellation) =>
        AcquireAsync(path, what, progress, TimeProvider.System, cancellation);

    public static async Task<FileLock> AcquireAsync(
        string path,
        string what,
        Action<string>? progress,
        TimeProvider clock,
        CancellationToken cancellation
    ) => (await AcquireUnlessAsync(path, what, progress, () => Task.FromResult(false), clock, cancellation))!;

    /// <summary>Takes the lock, or returns null once <c>isNeedless</c>, which is asked whenever another has the lock, says so.</summary>
    public static async Task<FileLock?> AcquireUnlessAsync(
        string path,
        string what,
        Action<string>? progress,
        Func<Task<bool>> isNeedless,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        var start = clock.GetTimestamp();
        while (true)
        {
            if (TryAcquire(path) is { } held)
            {
                return held;
            }

            if (await isNeedless())
            {
                return null;
            }

            if (clock.GetElapsedTime(start) > Patience)
            {
                throw SatchelException.Failed(
                    "busy",
                    $"Another Satchel command has held {what} for five minutes. Let it finish, or stop it."
                );
            }

            if (clock.GetElapsedTime(start).TotalSeconds > 2)
            {
                progress?.Invoke($"Waiting for another command to finish with {what}");
                progress = null;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(Random.Shared.Next(5, 30)), clock, cancellation);
        }
    }

    /// <summary>Null if someone else holds the lock.</summary>
    public static FileLock? TryAcquire(string path)
    {
        try
        {
            PrivateFile.CreateFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
            var held = new FileLock(Open(path));
            if (!IsHeld(path))
            {
                held.Dispose();
                throw SatchelException.Failed(
                    "no-locking",
                    $"'{path}' cannot be locked, so two commands could spend the same funds. "
                        + "Keep SATCHEL_HOME on a local disk, and do not set DOTNET_SYSTEM_IO_DISABLEFILELOCKING."
                );
            }

            return held;
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            return IsConflict(error) ? null : throw PrivateFile.Trouble($"lock '{path}'", error);
        }
    }

    public void Dispose() => _stream.Dispose();

    // A lock needs no right to write, so a folder that is read-only can still be read in turns.
    private static FileStream Open(string path)
    {
        try
        {
            return PrivateFile.Open(path, FileMode.OpenOrCreate, FileShare.None);
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error) && !IsConflict(error) && File.Exists(path))
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None, bufferSize: 0);
        }
    }

    // .NET carries on in silence where a file system has no locks, so check that a second taker is really kept out.
    private static bool IsHeld(string path)
    {
        try
        {
            Open(path).Dispose();
            return false;
        }
        catch (IOException error) when (IsConflict(error))
        {
            return true;
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsConflict(Exception error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
