using CsCheck;
using static Satchel.Wallet.Tests.JournalFolder;

namespace Satchel.Wallet.Tests;

public sealed class JournalTests : IDisposable
{
    private readonly JournalFolder _folder = new();

    private JournalPaths Paths => _folder.Paths;

    [Fact]
    public async Task ReadingMakesNoJournal()
    {
        Assert.Empty(await _folder.ReadAsync());
        Assert.Empty(_folder.Snapshot());
    }

    [Fact]
    public async Task AJournalIsADatabaseAndAMarkerForItsOwnerAlone()
    {
        await _folder.WriteAsync(Entry("first"));

        Assert.Equal([".db", ".log"], _folder.Snapshot().Select(file => file.Split(' ')[0]));
        Assert.StartsWith("satchel-journal 2 ", File.ReadAllText(Paths.Marker));
        foreach (var path in Directory.GetFiles(_folder.Home.JournalFolder))
        {
            Assert.True(
                OperatingSystem.IsWindows() || File.GetUnixFileMode(path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite),
                path
            );
        }
    }

    [Fact]
    public async Task ACommitThatFailsLeavesNoneOfItsEntries()
    {
        await _folder.WriteAsync(Entry("first"));
        await _folder.UseAsync(journal =>
        {
            Assert.Throws<InvalidOperationException>(() =>
                journal.Apply([(Entry("twice"), Observation.None), (Entry("twice"), Observation.None)])
            );
            Assert.Null(journal.Find("twice"));
            return journal.Apply(Entry("second"), Observation.None);
        });

        Assert.Equal(["first", "second"], await _folder.IdsAsync());
    }

    [Fact]
    public async Task TheSerialOfARemovedEntryIsNeverUsedAgain()
    {
        var removed = Assert.Single(await _folder.WriteAsync(Entry("removed")));
        await _folder.UseAsync(journal => journal.Apply([], removing: [removed]));

        Assert.True(Assert.Single(await _folder.WriteAsync(Entry("next"))).Serial > removed.Serial);
        Assert.Equal(["next"], await _folder.IdsAsync());
    }

    [Fact]
    public void TheIndexAnswersAsAListDoes()
    {
        using var database = JournalDatabase.Create(null, Paths, JournalFolder.Network.Coin, _ => 0);
        string[] keys = ["a", "a b", "ab", "é", "😀", "z"];
        List<JournalEntry> model = [];
        foreach (
            var (number, key, removes) in Gen.Select(Gen.Int[0, 15], Gen.Int[0, keys.Length - 1].Select(at => keys[at]), Gen.Bool).Take(300)
        )
        {
            var stored = model.Find(entry => entry.Id == $"{number}");
            model.RemoveAll(entry => entry.Id == $"{number}");
            database.InTransaction(() =>
            {
                if (removes && stored is not null)
                {
                    database.Delete(stored);
                }
                else
                {
                    model.Add(database.Write(stored, Entry($"{number}") with { IdempotencyKey = key }));
                }
            });

            var expected = model
                .Where(entry => entry.IdempotencyKey == key)
                .OrderBy(entry => entry.Serial)
                .Select(entry => entry.Id)
                .ToList();
            Assert.Equal(expected, database.Tagged(Tags.Key(key), newestFirst: false).Select(entry => entry.Id));
            Assert.Equal(expected, database.Tagged(Tags.Key(key), newestFirst: true).Select(entry => entry.Id).Reverse());
            Assert.Equal(
                model.Select(entry => Tags.Key(entry.IdempotencyKey!)).Distinct().Order(StringComparer.Ordinal),
                database.TagsStartingWith(Tags.Key(""))
            );
            Assert.Equal(model.Select(entry => entry.Id), database.ChangedSince(0).Select(entry => entry.Id));
        }

        database.Verify();
    }

    [Fact]
    public async Task AKillWhileItIsFoundedLeavesAnEmptyJournal()
    {
        File.WriteAllText(Paths.Database + ".new", "half made");
        Assert.Empty(await _folder.ReadAsync());

        new JournalFiles(Paths, JournalFolder.Network.Coin, null).Found().Dispose();
        File.Delete(Paths.Marker);
        Assert.Empty(await _folder.ReadAsync());
        Assert.True(File.Exists(Paths.Marker));
    }

    [Fact]
    public async Task AKillBetweenACommitAndItsMarkerLosesNothing()
    {
        await _folder.WriteAsync(Entry("first"));
        var marker = File.ReadAllBytes(Paths.Marker);
        await _folder.WriteAsync(Entry("second"));
        var latest = File.ReadAllBytes(Paths.Marker);
        File.WriteAllBytes(Paths.Marker, marker);

        Assert.Equal(["first", "second"], await _folder.IdsAsync());
        Assert.Equal(latest, File.ReadAllBytes(Paths.Marker));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task AKillInTheMiddleOfACommitLosesOnlyThatCommit(bool isMovedAway)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "An open database cannot be copied here.");
        using var killed = new JournalFolder();
        await _folder.WriteAsync(Entry("first"));
        var length = new FileInfo(Paths.Database).Length;
        using (var database = JournalDatabase.Open(Paths, JournalFolder.Network.Coin))
        {
            database.InTransaction(() =>
            {
                // More than SQLite's cache holds, so that a part reaches the file.
                database.Write(null, Entry("second", raw: new string('0', 4 << 20)));
                File.Copy(Paths.Database, killed.Paths.Database);
                File.Copy(Paths.Rollback, killed.Paths.Rollback);
                File.Copy(Paths.Marker, killed.Paths.Marker);
            });
        }

        Assert.True(new FileInfo(killed.Paths.Database).Length > length);
        if (isMovedAway)
        {
            File.Delete(killed.Paths.Database);
            File.Delete(killed.Paths.Marker);
        }

        await killed.WriteAsync(Entry("third"));
        Assert.Equal(isMovedAway ? ["third"] : ["first", "third"], await killed.IdsAsync());
    }

    [Fact]
    public async Task ANewerMarkerOrDatabaseIsRefusedAndLeftAsItIs()
    {
        await _folder.WriteAsync(Entry("first"));
        _folder.Sql("PRAGMA user_version = 3; PRAGMA journal_mode = WAL");
        Assert.Contains(Paths.Database, await _folder.RefusesAsync("newer-format"));

        File.WriteAllText(Paths.Marker, "satchel-journal 3\n");
        Assert.Contains(Paths.Marker, await _folder.RefusesAsync("newer-format"));
        File.Delete(Paths.Database);
        await _folder.RefusesAsync("newer-format");
    }

    public void Dispose() => _folder.Dispose();
}
