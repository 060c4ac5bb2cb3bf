using System.Globalization;

namespace Satchel.Groat.Node;

/// <summary>
/// The file <c>WATERMARK</c> beside RocksDB's own. RocksDB takes a shortened log or manifest for a crash: it goes back to an earlier
/// state without a word, and deletes the tables that it no longer knows. This file says what it must at least have.
/// </summary>
internal sealed class ChainWatermark(string folder)
{
    private const string ManifestPrefix = "MANIFEST-";

    private static readonly Watermark Line = new("satchel-chain", Schema.Version, count: 3);

    private readonly string _path = Path.Combine(folder, "WATERMARK");
    private (string Name, long Length) _synced;

    /// <summary>The sequence number that the database has reached; 0 without the file, which is how a user accepts a loss.</summary>
    public long Read(IStore store)
    {
        if (!Path.Exists(_path))
        {
            return 0;
        }

        var bytes = InputFile.Read(_path, 1 << 20, "The chain's watermark");
        return Line.Parse(bytes, $"The Groat chain in '{folder}'") is not [var sequence, var manifest, var length]
                ? throw Refusal(store, "its watermark is unreadable")
            : Manifest(manifest) is { Exists: true } file && file.Length < length ? throw Refusal(store, $"{file.Name} is cut short")
            : sequence;
    }

    public SatchelException Refusal(IStore store, string what) =>
        SatchelException.Failed(
            Damage.Code,
            $"{Damage.In(store, what).Message} To go on with the blocks that are left, delete '{_path}' and run 'satchel groat check'."
        );

    /// <summary>Call it after a write is synced. The mark may then lag behind but is never ahead, so it needs no sync, and may fail.</summary>
    public void Raise(long sequence)
    {
        try
        {
            var current = File.ReadAllText(Path.Combine(folder, "CURRENT")).Replace(ManifestPrefix, "");
            var manifest = long.Parse(current, CultureInfo.InvariantCulture);
            byte[] line = [.. Line.Format(sequence, manifest, SyncedLength(Manifest(manifest))), (byte)'\n'];
            if (!File.Exists(_path))
            {
                PrivateFile.Replace(_path, line);
                return;
            }

            using var file = PrivateFile.Open(_path, FileMode.Open, FileShare.ReadWrite);
            PrivateFile.Write(file, line);
        }
        catch (Exception error) when (error is SatchelException or FormatException || PrivateFile.IsTrouble(error))
        {
            // The write that this was to note stands, and must not be reported as failed.
        }
    }

    // A compaction in the background may have lengthened the manifest, and not synced it yet.
    private long SyncedLength(FileInfo manifest)
    {
        if (_synced != (manifest.Name, manifest.Length) && !OperatingSystem.IsWindows())
        {
            using var handle = File.OpenHandle(manifest.FullName, share: FileShare.ReadWrite);
            RandomAccess.FlushToDisk(handle);
            _synced = (manifest.Name, manifest.Length);
        }

        return manifest.Length;
    }

    private FileInfo Manifest(long number) => new(Path.Combine(folder, $"{ManifestPrefix}{number:D6}"));
}
