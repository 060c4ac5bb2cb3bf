using System.Security.Cryptography;
using System.Text;
using CsCheck;

namespace Satchel.Keys.Tests;

public class TypedPhraseTests
{
    private const string Clean = "ozone drill grab fiber curtain grace pudding thank cruise elder eight picnic";

    [Theory]
    [InlineData("\uFEFF  OZONE Drill grab\tfiber\r\ncurtain grace\u00A0pudding\u3000thank\ncruise\u200B elder eight pic\u00ADnic.\r\n")]
    [InlineData("""["ozone","drill","grab","ﬁber","curtain","grace","pudding","thank","cruise","elder","eight","picnic"]""")]
    [InlineData("1. ozone 2. drill 3) grab 4.fiber 5curtain 06: grace #7 pudding ⑧thank ９ cruise 10 elder11 eight 12 - ｐｉｃｎｉｃ")]
    [InlineData("1. ozone drill grab fiber\n5. curtain grace pudding thank\n9. cruise elder eight picnic")]
    [InlineData("1. ozone 7. pudding\n2. drill 8. thank\n3. grab 9. cruise\n4. fiber 10. elder\n5. curtain 11. eight\n6. grace 12. picnic")]
    public void HoweverItIsTypedItIsTheSamePhrase(string typed) => Assert.Equal(Clean, Read(typed));

    [Theory]
    [InlineData("1. ozone 7. pudding 2. drill thank grab fiber curtain grace cruise elder eight picnic")]
    [InlineData("1 ozone 2 drill 3 grab 4 fiber 5 curtain 6 grace 7 pudding 8 thank 9 cruise 10 elder 10 eight 12 picnic")]
    [InlineData("ozone 1 drill 2 grab 3 fiber 4 curtain 5 grace 6 pudding 7 thank 8 cruise 9 elder 10 eight 11 picnic 12")]
    [InlineData("1 2 " + Clean)]
    [InlineData("99999999999999999999 " + Clean)]
    public void NumbersThatLeaveTheOrderInDoubtAreRefused(string typed) => Refused("bad-phrase", () => Read(typed));

    [Theory]
    [InlineData("spanish")]
    [InlineData("french")]
    public void AccentsMayBeLeftOff(string language) =>
        Assert.All(Samples(language), words =>
            Assert.Equal(Unicode.Nfkc(words), Read(string.Concat(Unicode.Nfkd(words).Where(char.IsAscii))))
        );

    [Theory]
    [InlineData("chinese-simplified")]
    [InlineData("chinese-traditional")]
    public void ChineseNeedsNoSpaces(string language) =>
        Assert.All(Samples(language), words => Assert.Equal(words, Read(words.Replace(" ", ""))));

    [Theory]
    [InlineData("english", "french")]
    [InlineData("french", "english")]
    [InlineData("chinese-traditional", "chinese-simplified")]
    public void WordsThatAreAllInTwoListsAreKeptAsTyped(string language, string other)
    {
        var list = WordList.Named(language);
        var shared = list
            .Words.Where(word => WordList.Named(other).IndexOf(word) >= 0 && word == Unicode.Nfkc(word))
            .Select(list.IndexOf)
            .ToArray();
        var phrases = Gen.Int[0, shared.Length - 1]
            .Select(at => shared[at])
            .Array[12]
            .Take(3000)
            .Where(indexes => Entropy.FromIndexes(indexes) is not null)
            .Select(indexes => string.Join(' ', indexes.Select(at => list.Words[at])));
        Assert.NotEmpty(phrases);
        Assert.All(phrases, words => Assert.Equal(words, Read(words)));
    }

    [Theory]
    [InlineData("curtain", "curtian", "Word 5 is not in the English list. Did you mean 'curtain'?")]
    [InlineData("pudding", "pudd", "Word 7 is not in the English list. Did you mean 'pudding'?")]
    [InlineData("ozone", "oz0ne", "Word 1 is not in the English list. Did you mean 'ozone'?")]
    [InlineData("eight", "xight", "Word 11 is not in the English list. Did you mean 'eight'?")]
    [InlineData("grab", "qqqqqqq", "Word 3 is not in the English list. Check")]
    [InlineData("grab fiber", "grabfiber", "this has 11.")]
    public void AWrongWordIsNamedByItsPosition(string word, string typed, string expected)
    {
        var message = Refused("unknown-word", () => Read(Clean.Replace(word, typed)));
        Assert.Contains(expected, message);
        Assert.DoesNotContain("drill", message);
    }

    [Fact]
    public void AWrongCountOrChecksumIsNamed()
    {
        Assert.Contains("this has 11", Refused("bad-word-count", () => Read(Clean[6..])));
        Assert.Contains("this has 0", Refused("bad-word-count", () => Read(" \n")));
        Refused("bad-checksum", () => Read(string.Join(' ', Enumerable.Repeat("abandon", 12))));
        Refused("input-too-large", () => Read(Clean.PadRight(TypedWords.MaxLength + 1)));
    }

    // Made by Electrum 4.3.4: its four kinds of wallet, and its other languages.
    [Theory]
    [InlineData("clown napkin gas dish action one under auction mail scheme arctic program")]
    [InlineData("cup version before steak essence ozone view pigeon brief genuine invest belt")]
    [InlineData("frame until strategy just eight grit possible stadium scheme submit rebel else")]
    [InlineData("stereo summer pony rule tiny width capital crowd rib reveal hawk enjoy")]
    [InlineData("reparto aguja lobo narrar cumbre ecuador guardia lástima engaño simio campo aseo")]
    [InlineData("ひねる しのぶ きもち おうせつ にんずう よしゅう にんか もどる ひやす うけつけ ひめい のはら")]
    [InlineData("测 缩 望 仍 医 遇 辆 么 千 万 筑 代")]
    [InlineData("dravidico boximane facultativo menu ucraniano logro rigoroso luvas chita quatrocentos cifrar bumerangue monumento")]
    public void AnElectrumSeedIsNamedAsOne(string seed) => Refused("electrum-seed", () => Read(seed));

    [Fact]
    public void APhraseOfEveryLanguageIsTakenForOneInEveryForm() =>
        Assert.All(Phrase.Languages.SelectMany(Samples), words =>
            Assert.All([Unicode.Nfkd(words), Unicode.Nfkc(words), words.ToUpperInvariant()], text => Assert.True(TypedWords.AreMeant(text)))
        );

    [Theory]
    [InlineData("0x9eb2ee60 393aeeec 31709e25 6d448c9e 40fa6423 3abf1231 8f63726e 9c417b69")]
    [InlineData("p2wpkh-p2sh:KyZpNDKnfs94vbrwhJneDi77V6jF64PWPF8x5cdJb8ifgg2DUc9d")]
    [InlineData("{ \"secret_key\": 1, \"public_key\": 2, \"public_address\": 3 }")]
    [InlineData("[1, 2, 3, 4, 5]")]
    public void AKeyIsNotTakenForAPhrase(string text) => Assert.False(TypedWords.AreMeant(text));

    [Fact]
    public void DamagedTextIsReadOrRefusedButNeverCrashes() =>
        Seeded
            .Mutations([
                .. new[] { Clean, "1. " + Clean, Samples("korean").Last(), Samples("spanish").Last() }.Select(Encoding.UTF8.GetBytes),
            ])
            .NeverCrashes(bytes => Read(Encoding.UTF8.GetString(bytes)), count: 400);

    /// <summary>Phrases of 12, 18 and 24 words, by BIP39's arithmetic: entropy, then the start of its hash, 11 bits to a word.</summary>
    private static IEnumerable<string> Samples(string language) =>
        from length in (int[])[16, 24, 32]
        from entropy in Gen.Byte.Array[length].Take(6).Prepend(new byte[length]).Prepend([.. Enumerable.Repeat(byte.MaxValue, length)])
        let bits = string.Concat(entropy.Append(SHA256.HashData(entropy)[0]).Select(part => $"{part:b8}"))
        let indexes = Enumerable.Range(0, length * 3 / 4).Select(word => Convert.ToInt32(bits.Substring(word * 11, 11), 2))
        select string.Join(' ', indexes.Select(index => WordList.Named(language).Words[index]));

    private static string Read(string typed)
    {
        using var phrase = Phrase.Parse(typed);
        return phrase.Reveal();
    }
}
