using System.Security.Cryptography;

namespace Satchel.Wallet;

/// <summary>Keeps a copy of a version 1 journal before the marker takes its place.</summary>
internal static class Version1Backup
{
    /// <summary>A backup appears whole or not at all. One that holds something else stays, and the new one gets a number.</summary>
    public static void Keep(JournalPaths paths)
    {
        var target = paths.Backup;
        for (var number = 2; File.Exists(target); number++)
        {
            if (HashOf(target).SequenceEqual(HashOf(paths.Marker)))
            {
                return;
            }

            target = $"{paths.Backup}-{number}";
        }

        var draft = paths.Backup + JournalPaths.DraftExtension;
        try
        {
            Copy(paths.Marker, draft);
            File.Move(draft, target);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void Copy(string from, string to)
    {
        using var source = File.OpenRead(from);
        using var copy = PrivateFile.Open(to, FileMode.Create, FileShare.None);
        var buffer = new byte[1 << 16];
        while (source.Read(buffer) is > 0 and var count)
        {
            PrivateFile.Write(copy, buffer.AsSpan(0, count));
        }

        copy.Flush(flushToDisk: true);
    }

    private static byte[] HashOf(string path)
    {
        using var file = File.OpenRead(path);
        return SHA256.HashData(file);
    }
}
