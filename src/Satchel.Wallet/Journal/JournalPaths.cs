namespace Satchel.Wallet;

/// <summary>The files of one ledger's journal, which share a stem.</summary>
internal sealed record JournalPaths(string Stem)
{
    public const string MarkerExtension = ".log";

    public string Database => Stem + ".db";

    /// <summary>The <see cref="JournalMarker"/>, or a version 1 journal that is yet to be migrated.</summary>
    public string Marker => Stem + MarkerExtension;

    public string Lock => Stem + ".lock";

    /// <summary>The version 1 journal, as it was when it was migrated.</summary>
    public string Backup => Stem + ".v1-backup";

    public SatchelException Damaged(string why) =>
        SatchelException.Failed(
            "damaged-journal",
            $"The journal '{Marker}', with the {Path.GetExtension(Database)} file beside it, is damaged: {why}. Without it Satchel cannot "
                + "rule out paying twice, so it stops. Check your latest payments on the chain; then put back a copy of both files, or "
                + "move both away. They hold no keys."
        );
}
