namespace Satchel.Wallet;

/// <summary>
/// One line where a version 1 journal was. It makes release 0.1.0 refuse the ledger, which would else take it for empty. And it says how
/// the database was last left, so that a lost or older one is noticed, and one that was touched by anything else is checked in full.
/// </summary>
/// <param name="Revision">The database has at least this revision. It is written after a commit, so no crash leaves it ahead.</param>
/// <param name="Length">The database's length in bytes.</param>
/// <param name="Modified">Its time of last change, in ticks.</param>
internal sealed record JournalMarker(long Revision, long Length, long Modified)
{
    public const string Name = "satchel-journal";

    /// <summary>What the user writes in a marker's place, to go on with the database as it is.</summary>
    public const string Acceptance = "accept";

    private static readonly Watermark Line = new(Name, JournalDatabase.Version, count: 3);

    public static JournalMarker Of(JournalPaths paths, long revision)
    {
        var file = new FileInfo(paths.Database);
        return new(revision, file.Length, file.LastWriteTimeUtc.Ticks);
    }

    /// <summary>Null if the bytes are no marker. It refuses that of a newer version.</summary>
    public static JournalMarker? Parse(ReadOnlySpan<byte> bytes, JournalPaths paths) =>
        Line.Parse(bytes, $"The journal '{paths.Marker}'") is [var revision, var length, var modified]
            ? new(revision, length, modified)
            : null;

    public static bool IsAcceptance(byte[] bytes) => TextFile.TryDecode(bytes)?.Trim() == Acceptance;

    /// <summary>Puts it in the place of whatever is there, in one step that is synced.</summary>
    public void Replace(JournalPaths paths) => PrivateFile.Replace(paths.Marker, [.. ToBytes(), (byte)'\n']);

    /// <summary>Overwrites the last one, if it can. One that lags only costs a full check.</summary>
    public static void TryUpdate(JournalPaths paths, long revision)
    {
        try
        {
            using var file = PrivateFile.Open(paths.Marker, FileMode.Open, FileShare.ReadWrite);
            PrivateFile.Write(file, Of(paths, revision).ToBytes());
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            // The commit stands, and must not read as failed.
        }
    }

    private byte[] ToBytes() => Line.Format(Revision, Length, Modified);
}
