namespace Satchel.Keys.Tests;

public class Bip39Tests
{
    public static TheoryData<string> Languages => [.. Phrase.Languages];

    [Theory]
    [MemberData(nameof(Languages))]
    public void TheReferenceVectorsGiveTheirWordsAndSeeds(string language)
    {
        using var passphrase = Secret.FromText("TREZOR");
        var cases = Vectors.Json("bitcoin/bip39.json").Items(language.Replace('-', '_'));
        Assert.Equal(24, cases.Count);
        foreach (var row in cases)
        {
            var (entropy, words, expected) = (row[0].GetString()!, row[1].GetString()!, row[2].GetString());
            using var made = new Phrase(Secret.Copy(Convert.FromHexString(entropy)), WordList.Named(language));
            Assert.Equal(Unicode.Nfkd(words), Unicode.Nfkd(made.Reveal()));
            foreach (var text in new[] { words, made.Reveal(), made.Reveal().ToUpperInvariant() })
            {
                using var phrase = Phrase.Parse(text);
                using var seed = phrase.ToSeed(passphrase);
                Assert.Equal(expected, Hex.Encode(seed.Bytes));
            }
        }
    }

    [Fact]
    public async Task TheWordListsAreThoseOfScure()
    {
        var lists = (await Peers.OracleAsync("keys-text", new { languages = Phrase.Languages })).Items("lists");
        Assert.Equal(10, lists.Count);
        foreach (var (ours, theirs) in WordList.All.Zip(lists))
        {
            Assert.Equal(theirs.EnumerateArray().Select(word => word.GetString()), ours.Words);
            Assert.Equal(Enumerable.Range(0, 2048), ours.Words.Select(ours.IndexOf));
        }
    }

    [Theory]
    [MemberData(nameof(Languages))]
    public void ANewPhraseOfEachLengthReadsBackToItsSeed(string language)
    {
        for (var words = 12; words <= 24; words += 3)
        {
            using var made = Phrase.Generate(words, language);
            using var other = Phrase.Generate(words, language);
            using var read = Phrase.Parse(made.Reveal());
            using Seed expected = made.ToSeed(null),
                seed = read.ToSeed(null);
            Assert.Equal((words, words, language), (made.Reveal().Split().Length, read.WordCount, made.Language));
            Assert.Equal(expected.Bytes, seed.Bytes);
            Assert.NotEqual(made.Reveal(), other.Reveal());
        }
    }

    [Fact]
    public void OtherLengthsAndLanguagesAreRefused()
    {
        Refused("bad-word-count", () => Phrase.Generate(13));
        Assert.Contains("Did you mean 'french'?", Refused("bad-language", () => Phrase.Generate(12, "frnch")));
    }

    [Fact]
    public void APhraseHidesItsWordsAndEndsWithDisposal()
    {
        var phrase = Phrase.Generate();
        Assert.Equal("Phrase", $"{phrase}");
        phrase.Dispose();
        Assert.Throws<ObjectDisposedException>(phrase.Reveal);
    }
}
