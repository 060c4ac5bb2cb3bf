using CsCheck;

namespace Satchel.Keys.Tests;

public class UnicodeTests
{
    [Fact]
    public async Task EveryCharacterIsNormalisedAsNodeDoes()
    {
        var texts = await AgreeWithNodeAsync(new { everyCharacter = true });
        Assert.True(texts.Sum(text => text.Count(c => c == '\u0323')) > 140_000);
    }

    [Fact]
    public async Task RandomSequencesAreNormalisedAsNodeDoes()
    {
        // Letters, marks, jamo, syllables, and scripts whose vowels compose from two starters.
        (int From, int To)[] ranges =
        [
            (0x41, 0x7A),
            (0xC0, 0x17F),
            (0x300, 0x36F),
            (0x300, 0x36F),
            (0x391, 0x3C9),
            (0x591, 0x5C7),
            (0x9BC, 0x9D7),
            (0xCC2, 0xCD6),
            (0xF71, 0xF84),
            (0x1100, 0x1113),
            (0x1160, 0x1176),
            (0x11A7, 0x11C3),
            (0x1E00, 0x1FFF),
            (0x3046, 0x309F),
            (0xAC00, 0xAC38),
            (0xFB00, 0xFB4F),
            (0xFF61, 0xFF9F),
            (0x1D15E, 0x1D172),
            (0x1F200, 0x1F251),
        ];
        var character = Gen.OneOf([.. ranges.Select(range => Gen.Int[range.From, range.To])]).Select(char.ConvertFromUtf32);
        var texts = character.Array[1, 12].Select(parts => string.Concat(parts)).Take(20_000);
        Assert.Equal(texts, await AgreeWithNodeAsync(new { texts }));
    }

    [Fact]
    public async Task MarksOfEveryClassAreOrderedAsNodeDoes()
    {
        var marks = Enumerable
            .Range(0, 0x20000)
            .Where(point => NormalizationTable.RankOf(point) > 0)
            .Select(char.ConvertFromUtf32)
            .ToList();
        var all = (await Peers.OracleAsync("keys-text", new { })).Text("unicode").StartsWith("17.", StringComparison.Ordinal);

        // A Node with older data does not know the latest marks.
        var text = "a" + string.Concat(marks.Where(mark => all || mark[0] < 0x800).Reverse());
        Assert.NotEqual(text, Unicode.Nfkd(text));
        await AgreeWithNodeAsync(new { texts = new[] { text } });
    }

    [Fact]
    public void BytesThatAreNotUtf8AreRefused()
    {
        using var latin1 = Secret.Copy([0x70, 0xE1]);
        Refused("bad-encoding", () => Unicode.Nfkd(latin1));
        Gen.Byte.Array[0, 6].NeverCrashes(bytes => Unicode.Nfkc(Secret.Copy(bytes)).Dispose());
    }

    private static async Task<List<string>> AgreeWithNodeAsync(object question)
    {
        var rows = (await Peers.OracleAsync("keys-text", question))
            .Items("texts")
            .Select(row => row.EnumerateArray().Select(text => text.GetString()!));
        var texts = new List<string>();
        foreach (var row in rows.Select(row => row.ToArray()))
        {
            Assert.Equal(row[1], Unicode.Nfkd(row[0]));
            Assert.Equal(row[2], Unicode.Nfkc(row[0]));
            Assert.Equal(row[2], Unicode.Nfkc(row[1]));
            texts.Add(row[0]);
        }

        return texts;
    }
}
