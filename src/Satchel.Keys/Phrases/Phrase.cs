using System.Security.Cryptography;
using System.Text;

namespace Satchel.Keys;

/// <summary>
/// A BIP39 recovery phrase with a valid checksum. It is a secret: it prints only its type's name, and disposal zeroes it.
/// </summary>
public sealed class Phrase : IDisposable
{
    private readonly Secret _entropy;
    private readonly WordList _list;

    internal Phrase(Secret entropy, WordList list) => (_entropy, _list) = (entropy, list);

    /// <summary>The names of the ten word lists.</summary>
    public static IReadOnlyList<string> Languages { get; } = [.. WordList.All.Select(list => list.Language)];

    public string Language => _list.Language;

    public int WordCount => _entropy.Length * 3 / 4;

    internal ReadOnlySpan<byte> EntropyBytes => _entropy.Bytes;

    public static Phrase Generate(int words = 12, string language = "english")
    {
        var list = WordList.Named(language);
        return Entropy.IsWordCount(words)
            ? new Phrase(Secret.Random(words * 4 / 3), list)
            : throw SatchelException.BadInput("bad-word-count", $"A phrase has 12, 15, 18, 21 or 24 words, not {words}.");
    }

    /// <summary>Reads a phrase in any of the languages, whatever its case, spacing, punctuation or numbering.</summary>
    public static Phrase Parse(ReadOnlySpan<char> typed)
    {
        // The seed comes from the words' text, so two lists that both hold them as typed give one wallet. A list that matches
        // only with accents put back comes last: French without accents could otherwise pass for English, or English for French.
        var words = TypedWords.Of(typed);
        return Read(words, asTyped: true) ?? Read(words, asTyped: false) ?? throw PhraseFault.Of(words);
    }

    /// <summary>The words, composed for display. A string cannot be zeroed, so call this only to show or store the phrase.</summary>
    public string Reveal() => string.Join(_list.Space, Words().Select(Unicode.Nfkc));

    /// <summary>BIP39's seed. The passphrase is UTF-8, and is changed by NFKD and nothing else.</summary>
    internal Seed ToSeed(Secret? passphrase)
    {
        using var sentence = Secret.Take(JoinWords());
        return SeedOf(sentence, passphrase);
    }

    /// <summary>The seed of words that are known to be a phrase, with one space between them. It makes no string of them.</summary>
    internal static Seed SeedOf(Secret words, Secret? passphrase)
    {
        using var sentence = Unicode.Nfkd(words);
        using var normal = passphrase is null ? Secret.Allocate(0) : Unicode.Nfkd(passphrase);
        using var salt = Secret.Take([.. "mnemonic"u8, .. normal.Bytes]);
        var seed = Secret.Allocate(64);
        Rfc2898DeriveBytes.Pbkdf2(sentence.Bytes, salt.Bytes, seed.Writable, 2048, HashAlgorithmName.SHA512);
        return new Seed(seed);
    }

    public void Dispose() => _entropy.Dispose();

    public override string ToString() => nameof(Phrase);

    private static Phrase? Read(string[] words, bool asTyped)
    {
        foreach (var list in WordList.All)
        {
            var indexes = Array.ConvertAll(words, list.IndexOf);
            var fits = !asTyped || words.All(word => list.IndexOf(word) is >= 0 and var index && list.Words[index] == word);
            var entropy = fits ? Entropy.FromIndexes(indexes) : null;
            Array.Clear(indexes);
            if (entropy is not null)
            {
                return new Phrase(entropy, list);
            }
        }

        return null;
    }

    private string[] Words()
    {
        var indexes = Entropy.ToIndexes(_entropy.Bytes);
        var words = Array.ConvertAll(indexes, index => _list.Words[index]);
        Array.Clear(indexes);
        return words;
    }

    // Joined as bytes, so that no string of the whole phrase is left in memory.
    private byte[] JoinWords()
    {
        var words = Words();
        var sentence = new byte[words.Sum(Encoding.UTF8.GetByteCount) + words.Length - 1];
        sentence.AsSpan().Fill((byte)' ');
        var at = 0;
        foreach (var word in words)
        {
            at += Encoding.UTF8.GetBytes(word, sentence.AsSpan(at)) + 1;
        }

        Array.Clear(words);
        return sentence;
    }
}
