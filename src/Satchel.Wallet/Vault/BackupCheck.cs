using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Wallet;

/// <summary>Asks for some words of a new phrase, to learn whether it was written down. It owns the phrase.</summary>
internal sealed class BackupCheck : IDisposable
{
    public const int Questions = 3;

    public BackupCheck(Phrase phrase)
    {
        int[] numbers = [.. Enumerable.Range(1, phrase.WordCount)];
        RandomNumberGenerator.Shuffle(numbers.AsSpan());
        (Phrase, Asked) = (phrase, [.. numbers[..Questions].Order()]);
    }

    public Phrase Phrase { get; }

    /// <summary>The words' numbers, counted from 1.</summary>
    public IReadOnlyList<int> Asked { get; }

    /// <summary>Throws unless each answer is the word that was asked for. The error holds no word.</summary>
    public void Require(IReadOnlyList<string> answers)
    {
        var words = Phrase.Reveal().Split();
        var wrong = Asked
            .Where((number, at) => !words[number - 1].Equals(answers.ElementAtOrDefault(at)?.Trim(), StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (wrong.Count > 0)
        {
            throw SatchelException.BadInput(
                "wrong-backup",
                (wrong is [var only] ? $"Word {only} does not match." : $"Words {string.Join(", ", wrong)} do not match.")
                    + " Look at your paper again. If it is wrong there, start over with new words: nothing is stored yet."
            );
        }
    }

    public void Dispose() => Phrase.Dispose();
}
