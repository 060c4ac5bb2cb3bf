using System.Runtime.InteropServices;
using System.Text;

namespace Satchel.Core;

/// <summary>Writes owner-only files that survive a crash: a reader finds the old content or the new, never a part.</summary>
internal static class PrivateFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>Writes a new file, and refuses to touch one that exists.</summary>
    public static void Create(string path, ReadOnlySpan<byte> content) => Write(path, content, overwrite: false);

    public static void Replace(string path, ReadOnlySpan<byte> content) => Write(path, content, overwrite: true);

    /// <summary>Creates a folder and its missing parents, each owner-only.</summary>
    public static void CreateFolder(string path)
    {
        path = Path.GetFullPath(path);
        if (Directory.Exists(path))
        {
            return;
        }

        var parent = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(path)) ?? throw new DirectoryNotFoundException(path);
        CreateFolder(parent);
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path)
            : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute);
        SyncFolder(parent);
    }

    /// <summary>Opens a file for reading and writing without a buffer; if that creates it, it is owner-only.</summary>
    public static FileStream Open(string path, FileMode mode, FileShare share)
    {
        var options = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = share,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows() && mode != FileMode.Open)
        {
            options.UnixCreateMode = OwnerOnly;
        }

        return new FileStream(path, options);
    }

    /// <summary>Writes at the stream's position. .NET reports a limit on file sizes as a bad argument; here it is trouble like a full disk.</summary>
    public static void Write(FileStream stream, ReadOnlySpan<byte> content)
    {
        try
        {
            stream.Write(content);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw new IOException("The file would be larger than the system allows.", error);
        }
    }

    /// <summary>Turns a file system's error into one that a user can act on.</summary>
    public static SatchelException Trouble(string doing, Exception error) =>
        SatchelException.Failed(
            "storage",
            $"Could not {doing}: {error.Message.TrimEnd('.')}. Check the folder's permissions and the free space on its disk.",
            error
        );

    public static bool IsTrouble(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Makes a new or renamed entry durable. .NET cannot open a folder, so this asks the C library.</summary>
    public static void SyncFolder(string path)
    {
        if (!OperatingSystem.IsWindows() && OpenPath(CString(path), 0) is >= 0 and var descriptor)
        {
            // Some file systems cannot sync a folder, and then nothing more can be done.
            _ = Sync(descriptor);
            _ = Close(descriptor);
        }
    }

    private static void Write(string path, ReadOnlySpan<byte> content, bool overwrite)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            CreateFolder(folder);
            using (var stream = Open(temporary, FileMode.CreateNew, FileShare.None))
            {
                Write(stream, content);
                stream.Flush(flushToDisk: true);
            }

            // File.Move looks and then renames, which two processes can both pass; a hard link fails if the name is taken.
            if (overwrite || OperatingSystem.IsWindows() || Link(CString(temporary), CString(path)) != 0)
            {
                File.Move(temporary, path, overwrite);
            }

            SyncFolder(folder);
        }
        catch (Exception error) when (IsTrouble(error))
        {
            throw !overwrite && Path.Exists(path)
                ? SatchelException.Failed(
                    "file-exists",
                    $"'{path}' exists already, and Satchel does not overwrite it. Choose another name."
                )
                : Trouble($"write '{path}'", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private static byte[] CString(string text) => Encoding.UTF8.GetBytes(text + "\0");

    [DllImport("libc", EntryPoint = "open")]
    private static extern int OpenPath(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] name);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
