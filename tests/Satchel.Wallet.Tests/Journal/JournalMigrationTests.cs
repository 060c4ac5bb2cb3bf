using System.Text;
using static Satchel.Wallet.Tests.JournalFolder;

namespace Satchel.Wallet.Tests;

public sealed class JournalMigrationTests : IDisposable
{
    private static readonly string[] Records =
    [
        FirstRecord("a", ""","intent":"pay me you 5" """),
        FirstRecord("b"),
        """{"id":"a","state":"Pending","told":true}""",
        FirstRecord("c", ""","replaces":"a" """),
        """{"id":"c","state":"Confirmed","told":false,"height":7,"feePaid":"1"}""",
        """{"id":"a","state":"Dropped","told":true,"reason":"Replaced."}""",
    ];

    private static readonly byte[] Old = Version1(Records);

    private static readonly string[] Standings = ["a Dropped True  Replaced.", "b Unknown False  ", "c Confirmed False 7 "];

    private readonly JournalFolder _folder = new();

    private JournalPaths Paths => _folder.Paths;

    [Fact]
    public async Task EachEntryGetsItsLastRecordAndTheOldFileIsKept()
    {
        File.WriteAllBytes(Paths.Marker, Old);

        Assert.Equal(Standings, await StandingsAsync());
        Assert.Equal(Old, File.ReadAllBytes(Paths.Backup));
        Assert.StartsWith("satchel-journal 2 ", File.ReadAllText(Paths.Marker));
        Assert.DoesNotContain(await _folder.ReadAsync(), entry => entry.Standing.IsFinal);

        // The faster version, which nobody saw confirm, still answers the first one's request.
        Assert.Contains(
            "c",
            await _folder.UseAsync(journal => journal.Tagged(Tags.Intent("pay me you 5")).Select(entry => entry.Id).ToList())
        );
    }

    [Fact]
    public async Task AKillAfterAnyStepLosesNothingEvenIfTheOldReleaseWritesOn()
    {
        File.WriteAllBytes(Paths.Marker, Old);
        await _folder.ReadAsync();
        var (database, marker) = (File.ReadAllBytes(Paths.Database), File.ReadAllBytes(Paths.Marker));
        (string Name, byte[] Content)[][] states =
        [
            [("groat-test.db.new", [])],
            [("groat-test.db.new", database[..5000])],
            [("groat-test.db.new", database)],
            [("groat-test.db.new", database), ("groat-test.v1-backup.new", Old[..100])],
            [("groat-test.db.new", database), ("groat-test.v1-backup", Old)],
            [("groat-test.db", database), ("groat-test.v1-backup", Old)],
            [("groat-test.db", database), ("groat-test.v1-backup", Old), (".0.tmp", marker)],
        ];
        foreach (var (files, writesOn) in states.SelectMany(files => new[] { (files, false), (files, true) }))
        {
            Array.ForEach(Directory.GetFiles(_folder.Home.JournalFolder), File.Delete);
            Array.ForEach(files, file => File.WriteAllBytes(Path.Combine(_folder.Home.JournalFolder, file.Name), file.Content));
            var log = writesOn ? Version1([.. Records, FirstRecord("d")]) : Old;
            File.WriteAllBytes(Paths.Marker, log);

            Assert.Equal(writesOn ? [.. Standings, "d Unknown False  "] : Standings, await StandingsAsync());
            Assert.Equal(log, File.ReadAllBytes(Directory.GetFiles(_folder.Home.JournalFolder, "*.v1-backup*").Max()!));
            Assert.Empty(Directory.GetFiles(_folder.Home.JournalFolder, "*.new"));
        }
    }

    [Fact]
    public async Task AnEarlierBackupIsNeverOverwritten()
    {
        File.WriteAllText(Paths.Backup, "another journal");
        File.WriteAllBytes(Paths.Marker, Old);
        await _folder.ReadAsync();

        Assert.Equal("another journal", File.ReadAllText(Paths.Backup));
        Assert.Equal(Old, File.ReadAllBytes(Paths.Backup + "-2"));
    }

    [Fact]
    public async Task AnOldFileThatIsPutBackNeverReplacesLaterRecords()
    {
        File.WriteAllBytes(Paths.Marker, Old);
        await _folder.ReadAsync();
        File.WriteAllBytes(Paths.Marker, Version1(Records[..^1]));
        Assert.Contains("has payments that it lacks", await _folder.RefusesAsync());

        File.WriteAllBytes(Paths.Marker, Old);
        await _folder.WriteAsync(Entry("later"));
        File.WriteAllBytes(Paths.Marker, Old);
        Assert.Contains("has payments that it lacks", await _folder.RefusesAsync());
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(100, false)]
    [InlineData(-1, true)]
    public async Task AWriteThatACrashCutShortLosesOnlyItself(int length, bool isWhole)
    {
        // The header is rewritten last, so a crash leaves the old one.
        var line = Version1(FirstRecord("d"))[47..];
        File.WriteAllBytes(Paths.Marker, [.. Old, .. line[..(length < 0 ? line.Length + length : length)]]);

        Assert.Equal(isWhole ? ["a", "b", "c", "d"] : ["a", "b", "c"], await _folder.IdsAsync());
    }

    [Fact]
    public async Task LinesMayEndAsOnWindowsAndBeLong()
    {
        var label = new string('x', 200_000);
        var text = Encoding.UTF8.GetString(Version1([.. Records, FirstRecord("d", $",\"intent\":\"{label}\"")]));
        File.WriteAllText(Paths.Marker, text.Replace("\n", "\r\n"));

        Assert.Equal([.. Standings, "d Unknown False  "], await StandingsAsync());
        Assert.Equal(label, (await _folder.ReadAsync())[^1].Intent);
    }

    [Fact]
    public async Task ADamagedFileIsNotMigrated()
    {
        var cut = Enumerable
            .Range(0, Old.Length - 1)
            .Where(length => length % 7 == 0 || Old[length - 1] == '\n')
            .Select(length => Old[..length]);
        var flipped = Enumerable
            .Range(0, Old.Length)
            .Where(at => at < 47 || at % 7 == 0 || Old[at] == '\n')
            .Select(at => (byte[])[.. Old[..at], (byte)(Old[at] ^ 0x40), .. Old[(at + 1)..]]);
        foreach (var bytes in cut.Concat(flipped).Append(Version1(Records[1..])))
        {
            File.WriteAllBytes(Paths.Marker, bytes);
            Assert.Contains("put back a copy of the file, or move it away", await _folder.RefusesAsync());
        }
    }

    [Fact]
    public void AnyChangeToAFileIsRefusedOrChangesNoEntry() =>
        Seeded
            .Mutations(Old)
            .NeverCrashes(
                bytes =>
                {
                    File.WriteAllBytes(Paths.Marker, bytes);
                    using var database = new JournalFiles(Paths, JournalFolder.Network.Coin, null).Peek();
                    Assert.Equal(Standings, database.ChangedSince(0).Select(Describe));
                },
                count: 300
            );

    [Theory]
    [InlineData(".db.new")]
    [InlineData(".v1-backup.new")]
    public async Task WhereAStepCannotBeWrittenTheOldFileIsStillRead(string blocked)
    {
        File.WriteAllBytes(Paths.Marker, Old);
        var before = _folder.Snapshot();
        Directory.CreateDirectory(Paths.Stem + blocked);

        Assert.Equal(Standings, await StandingsAsync());
        await _folder.RefusesAsync("storage");
        Assert.Equal(before, _folder.Snapshot());

        Directory.Delete(Paths.Stem + blocked);
        await _folder.WriteAsync(Entry("d"));
        Assert.Equal(["a", "b", "c", "d"], await _folder.IdsAsync());
    }

    public void Dispose() => _folder.Dispose();

    private static string Describe(JournalEntry entry) =>
        $"{entry.Id} {entry.Standing.State} {entry.Acknowledged} {entry.Standing.Height} {entry.Standing.Reason}";

    private async Task<List<string>> StandingsAsync() => (await _folder.ReadAsync()).ConvertAll(Describe);
}
