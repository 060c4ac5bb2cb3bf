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
}
