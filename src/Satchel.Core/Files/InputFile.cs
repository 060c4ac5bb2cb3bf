namespace Satchel.Core;

/// <summary>Reads what users hand in, never past a stated limit. Pipes work too.</summary>
internal static class InputFile
{
    /// <summary>The whole file. <paramref name="what"/> starts an error's sentence: "The key file".</summary>
    public static byte[] Read(string path, int limit, string what)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return Read(stream, limit, what);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, what, error);
        }
    }

    /// <summary>Says why a file could not be opened.</summary>
    public static SatchelException Unreadable(string path, string what, Exception error)
    {
        // The cause is left out: its message repeats the path, which may be a secret pasted in the wrong place.
        var why =
            error is FileNotFoundException or DirectoryNotFoundException or PathTooLongException or ArgumentException
                ? "there is no such file"
            : Directory.Exists(path) ? "it is a folder"
            : error is UnauthorizedAccessException ? "permission is denied"
            : "the system could not read it";
        return SatchelException.BadInput("unreadable-file", $"{what}, {SafeText.Quote(path)}, cannot be read: {why}.");
    }

    /// <summary>All of a stream. Buffers on the way are zeroed, since the content may be a secret.</summary>
    public static byte[] Read(Stream stream, int limit, string what)
    {
        var buffer = new byte[Math.Min(limit + 1, 4096)];
        var filled = 0;
        try
        {
            while (stream.Read(buffer, filled, buffer.Length - filled) is > 0 and var read)
            {
                filled += read;
                if (filled > limit)
                {
                    throw SatchelException.BadInput("input-too-large", $"{what} is larger than the limit of {limit:N0} bytes.");
                }

                if (filled == buffer.Length)
                {
                    var larger = new byte[Math.Min(limit + 1L, buffer.Length * 2L)];
                    buffer.CopyTo(larger, 0);
                    Array.Clear(buffer);
                    buffer = larger;
                }
            }

            return buffer[..filled];
        }
        finally
        {
            Array.Clear(buffer);
        }
    }
}
