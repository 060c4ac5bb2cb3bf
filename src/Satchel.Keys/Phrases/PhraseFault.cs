namespace Satchel.Keys;

/// <summary>Says why words are not a BIP39 phrase, without repeating them.</summary>
internal static class PhraseFault
{
    private const int MostWordsNamed = 3;

    public static SatchelException Of(string[] words)
    {
        var list = WordList.All.MaxBy(list => words.Count(word => list.IndexOf(word) >= 0))!;
        var indexes = Array.ConvertAll(words, list.IndexOf);
        var wrong = Enumerable.Range(0, words.Length).Where(position => indexes[position] < 0).ToList();

        // One text in 200 passes Electrum's check by chance, so a slip or two is reported as a slip.
        if (wrong.Count is 0 or > MostWordsNamed && ElectrumSeed.Matches(words))
        {
            return SatchelException.BadInput(
                "electrum-seed",
                "This is not a BIP39 phrase, but it passes the check of an Electrum seed. Restore it in Electrum, and send the funds "
                    + "or export the keys from there. If it did not come from Electrum, a word is wrong, missing or out of order."
            );
        }

        var count = Entropy.IsWordCount(words.Length) ? null : $"A phrase has 12, 15, 18, 21 or 24 words; this has {words.Length}.";
        if (count is not null && (wrong.Count is 0 or > MostWordsNamed || wrong.Count == words.Length))
        {
            return SatchelException.BadInput("bad-word-count", count + " Check it against your backup.");
        }

        if (wrong.Count == 0)
        {
            return SatchelException.BadInput(
                "bad-checksum",
                $"Every word is in the {Title(list)} list, but the phrase's checksum is wrong: a word is out of order, or stands for "
                    + "a similar one. Check it against your backup."
            );
        }

        var faults =
            wrong.Count > MostWordsNamed
                ? [$"Words {string.Join(", ", wrong.Select(position => position + 1))} are not in the {Title(list)} list of BIP39."]
                : wrong.Select(position =>
                    $"Word {position + 1} is not in the {Title(list)} list.{Hint(list, words[position], indexes, position)}"
                );
        return SatchelException.BadInput("unknown-word", string.Join(' ', faults.Append(count ?? "Check it against your backup.")));
    }

    /// <summary>Of the nearest words, one that makes the checksum right is the likeliest.</summary>
    private static string Hint(WordList list, string typed, int[] indexes, int position)
    {
        var near = list.Near(typed).Take(8).ToList();
        if (near.Count == 0)
        {
            return "";
        }

        var likely = near.FirstOrDefault(
            index =>
            {
                using var entropy = Entropy.FromIndexes([.. indexes[..position], index, .. indexes[(position + 1)..]]);
                return entropy is not null;
            },
            near[0]
        );
        return $" Did you mean '{Unicode.Nfkc(list.Words[likely])}'?";
    }

    private static string Title(WordList list) => char.ToUpperInvariant(list.Language[0]) + list.Language[1..];
}
