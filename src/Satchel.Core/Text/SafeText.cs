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
    /// Quotes a user's input for an error. Input shaped like a private key or a phrase is described instead,
    /// since people do paste secrets into the wrong place.
    /// </summary>
    public static string Quote(string text) => MayBeSecret(text) ? $"the text given ({text.Length} characters)" : $"'{Clip(text, 80)}'";

    private static bool MayBeSecret(string text)
    {
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Length >= 11
            || text.Count(c => c == ',') >= 11
            || text.TrimStart().StartsWith('{')
            || words.Any(word => word.Length >= 50 && word.All(char.IsAsciiLetterOrDigit));
    }
}
