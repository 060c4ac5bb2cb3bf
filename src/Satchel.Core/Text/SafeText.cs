using System.Globalization;
using System.Text;

namespace Satchel.Core;

/// <summary>Keeps text from users, peers and chains from acting on a terminal.</summary>
internal static class SafeText
{
    /// <summary>Writes control, direction and other invisible characters as escapes, so that one line stays one line.</summary>
    public static string Escape(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var safe = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            safe.Append(
                Rune.GetUnicodeCategory(rune)
                    is UnicodeCategory.Control
                        or UnicodeCategory.Format
                        or UnicodeCategory.LineSeparator
                        or UnicodeCategory.ParagraphSeparator
                    ? rune.Value switch
                    {
                        '\n' => "\\n",
                        '\r' => "\\r",
                        '\t' => "\\t",
                        var code => $"\\u{{{code:x}}}",
                    }
                    : rune.ToString()
            );
        }

        return safe.ToString();
    }

    /// <summary>Escapes text and cuts it to a length that suits a message.</summary>
    public static string Clip(string text, int limit = 300) => Escape(text.Length > limit ? text[..limit] + "…" : text);

    /// <summary>
    /// Quotes a user's input for an error. Input shaped like a private key, a phrase or a URL is described instead,
    /// since people do paste secrets into the wrong place.
    /// </summary>
    public static string Quote(string text) => MayBeSecret(text) ? $"the text given ({text.Length} characters)" : $"'{Clip(text, 80)}'";

    private static bool MayBeSecret(string text)
    {
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Length >= 11
            || text.Count(c => c == ',') >= 11
            || text.TrimStart().StartsWith('{')
            || text.Contains("://")
            || (text.Count(c => c is >= '\u4E00' and <= '\u9FFF') >= 11 && !text.Contains('/') && !text.Contains('.'))
            || words.Any(IsLikeKey);
    }

    // A key is often copied with its quotes or a label: KEY="…", p2wpkh:….
    private static bool IsLikeKey(string word)
    {
        var value = word[(word.LastIndexOfAny(['=', ':']) + 1)..].Trim('"', '\'', ',', ';');
        return value.Length >= 50 && value.All(char.IsAsciiLetterOrDigit);
    }
}
