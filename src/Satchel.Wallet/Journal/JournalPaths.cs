namespace Satchel.Wallet;

/// <summary>The files of one ledger's journal, which share a stem.</summary>
internal sealed record JournalPaths(string Stem)
{
    public const string MarkerExtension = ".log";

    /// <summary>Added to the name of a file while it is being made.</summary>
    public const string DraftExtension = ".new";

    public string Database => Stem + ".db";

    /// <summary>SQLite's rollback journal, which is empty unless a commit is under way or was cut short.</summary>
    public string Rollback => Database + "-journal";

    /// <summary>The <see cref="JournalMarker"/>, or a version 1 journal that is yet to be migrated.</summary>
    public string Marker => Stem + MarkerExtension;

    public string Lock => Stem + ".lock";

    /// <summary>The version 1 journal, as it was when it was migrated.</summary>
    public string Backup => Stem + ".v1-backup";

    public SatchelException Damaged(string why) => Refusal($"{Both} is damaged: {why}", "put back a copy of both files, or move both away");

    /// <summary>For a file with no database beside it, as is one of version 1.</summary>
    public SatchelException DamagedAlone(string where) =>
        Refusal($"The journal '{Marker}' is damaged {where}", "put back a copy of the file, or move it away");

    /// <summary>For a database that may be sound, but that the marker does not show to be the latest.</summary>
    public SatchelException Unmatched(string why) =>
        Refusal(
            $"{Both} is damaged: {why}",
            $"put back a copy of both files, or go on with the second as it is: replace the first by a file with the one word '{JournalMarker.Acceptance}'"
        );

    private string Both => $"The journal '{Marker}', with '{Path.GetFileName(Database)}' beside it,";

    private static SatchelException Refusal(string what, string wayOut) =>
        SatchelException.Failed(
            "damaged-journal",
            $"{what}. Without it Satchel cannot rule out paying twice, so it stops. Check your latest payments on the chain; then {wayOut}. "
                + "A journal holds no keys."
        );
}
