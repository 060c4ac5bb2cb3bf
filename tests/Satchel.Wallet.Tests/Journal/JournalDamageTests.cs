using CsCheck;
using static Satchel.Wallet.Tests.JournalFolder;

namespace Satchel.Wallet.Tests;

public sealed class JournalDamageTests : IDisposable
{
    private const int PageSize = 4096;

    private readonly JournalFolder _folder = new();

    private JournalPaths Paths => _folder.Paths;

    [Fact]
    public async Task ADatabaseThatIsCutShortOrGoneStopsSpendingUntilBothFilesAreMovedAway()
    {
        await _folder.WriteAsync(Entry("first"), Entry("second"));
        var whole = File.ReadAllBytes(Paths.Database);
        for (var length = 0; length < whole.Length; length += PageSize / 4)
        {
            File.WriteAllBytes(Paths.Database, whole[..length]);
            Assert.Contains("put back a copy of both files, or move both away", await _folder.RefusesAsync());
        }

        File.Delete(Paths.Database);
        Assert.Contains("move both away", await _folder.RefusesAsync());
        File.Delete(Paths.Marker);
        await _folder.WriteAsync(Entry("third"));
        Assert.Equal(["third"], await _folder.IdsAsync());
    }

    [Theory]
    [InlineData("an older database")]
    [InlineData("no marker")]
    [InlineData("an empty marker")]
    [InlineData("a marker of version 1")]
    public async Task ADatabaseThatMayBeOldStopsSpendingUntilItIsAccepted(string harm)
    {
        await _folder.WriteAsync(Entry("first"));
        var older = File.ReadAllBytes(Paths.Database);
        if (harm == "an older database")
        {
            await _folder.WriteAsync(Entry("second"));
            File.WriteAllBytes(Paths.Database, older);
        }
        else if (harm == "no marker")
        {
            File.Delete(Paths.Marker);
        }
        else
        {
            File.WriteAllBytes(Paths.Marker, harm == "an empty marker" ? [] : Version1(FirstRecord("old")));
        }

        Assert.Contains("a file with the one word 'accept'", await _folder.RefusesAsync());
        File.WriteAllText(Paths.Marker, "accept\r\n");
        Assert.Equal(["first"], await _folder.IdsAsync());
        Assert.StartsWith("satchel-journal 2 ", File.ReadAllText(Paths.Marker));
    }

    [Fact]
    public async Task AcceptingDoesNotCoverADatabaseThatIsHarmed()
    {
        await _folder.WriteAsync(Entry("first"));
        _folder.Sql("DELETE FROM entries");
        File.WriteAllText(Paths.Marker, "accept");
        await _folder.RefusesAsync();
    }

    [Fact]
    public async Task AnyFlippedByteInTheMarkerStopsSpending()
    {
        await _folder.WriteAsync(Entry("first"));
        var whole = File.ReadAllBytes(Paths.Marker);
        for (var at = 0; at < whole.Length; at++)
        {
            File.WriteAllBytes(Paths.Marker, [.. whole[..at], (byte)(whole[at] ^ 0x40), .. whole[(at + 1)..]]);
            await _folder.RefusesAsync();
        }
    }

    [Fact]
    public void AnyChangeToAMarkerIsRefusedOrChangesNoNumber()
    {
        var marker = new JournalMarker(12, 4096, 639_000_000_000_000_000);
        marker.Replace(Paths);
        Seeded
            .Mutations(File.ReadAllBytes(Paths.Marker))
            .NeverCrashes(bytes => Assert.Equal(marker, JournalMarker.Parse(bytes, Paths) ?? throw Paths.Damaged("no marker")));
    }

    [Theory]
    [InlineData("DELETE FROM tags WHERE tag = 'key key-7'")]
    [InlineData("DELETE FROM entries WHERE serial = 7")]
    [InlineData("UPDATE entries SET record = CAST(replace(CAST(record AS TEXT), 'Held', 'Dropped') AS BLOB) WHERE serial = 7")]
    [InlineData("UPDATE state SET revision = 7")]
    [InlineData("DROP TABLE tags")]
    public async Task ALargeDatabaseThatAnotherProgramChangedIsCheckedInFull(string sql)
    {
        await WriteLargeAsync();
        _folder.Sql(sql);
        File.SetLastWriteTimeUtc(Paths.Database, DateTime.UnixEpoch);
        await _folder.RefusesAsync();
    }

    [Fact]
    public async Task ALostRowOfTheIndexNeverReadsAsAKeyThatWasNotPaid()
    {
        await WriteLargeAsync();
        _folder.Rot(() => _folder.Sql("DELETE FROM tags WHERE tag = 'key key-7'"));

        Assert.Equal("9", await PaidUnderAsync("key-9"));
        await RefusedAsync("damaged-journal", () => PaidUnderAsync("key-7"));

        // A row that is written into the gap must not close it.
        await RefusedAsync("damaged-journal", () => _folder.WriteAsync(Entry("7x")));

        Task<string?> PaidUnderAsync(string key) => _folder.UseAsync(journal => journal.Tagged(Tags.Key(key)).FirstOrDefault()?.Id);
    }

    /// <summary>Without the full check, as for a journal that is too large for one at every command.</summary>
    [Fact]
    public async Task AFlippedBitIsRefusedOrChangesNoAnswer()
    {
        var ids = Enumerable.Range(0, 40).Select(number => $"{number}").ToList();
        await _folder.WriteAsync(ids.Select(id => Entry(id)));
        var (whole, sound) = (File.ReadAllBytes(Paths.Database), Answers());

        // The head of each page says how many rows it has, and where they are.
        var heads = Enumerable.Range(0, whole.Length).Where(at => at % PageSize < 12);
        var places = heads.Concat(Gen.Int[0, whole.Length - 1].Where(at => whole[at] != 0).Take(400)).ToList();
        var refused = 0;
        foreach (var (at, bit) in places.Zip(Gen.Int[0, 7].Take(places.Count)))
        {
            File.WriteAllBytes(Paths.Database, [.. whole[..at], (byte)(whole[at] ^ (1 << bit)), .. whole[(at + 1)..]]);
            try
            {
                Assert.Equal(sound, Answers());
            }
            catch (SatchelException error) when (error.Code is "damaged-journal" or "newer-format")
            {
                refused++;
            }
        }

        Assert.InRange(refused, places.Count / 2, places.Count);

        List<string> Answers()
        {
            using var database = JournalDatabase.Open(Paths, JournalFolder.Network.Coin);
            return
            [
                .. ids.SelectMany(id => database.Tagged(Tags.Key($"key-{id}"), newestFirst: true).Append(database.Find(id)))
                    .Select(entry => entry is null ? "none" : $"{entry.Serial} {Convert.ToHexString(JournalRecord.Serialize(entry))}"),
                .. database.TagsStartingWith(Tags.Claim("")),
            ];
        }
    }

    public void Dispose() => _folder.Dispose();

    private Task<List<JournalEntry>> WriteLargeAsync() =>
        _folder.WriteAsync(Enumerable.Range(1, 9).Select(number => Entry($"{number}", raw: new string('0', 20_000))));
}
