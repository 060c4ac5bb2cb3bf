using System.Buffers;
using System.Text;
using Satchel.Keys;

namespace Satchel.Wallet;

/// <summary>The ways to read what a user pasted: as text, as the bytes that the text spells, or as raw bytes.</summary>
internal static class Specimens
{
    /// <summary>Decoding Base58 takes time in the square of its length.</summary>
    public const int MaxBase58Bytes = 8192;

    private static readonly SearchValues<char> HexAlphabet = SearchValues.Create("0123456789abcdefABCDEF");

    /// <summary>At least one reading.</summary>
    public static List<Specimen> Of(byte[] input, Network? network)
    {
        var text = TextFile.TryDecode(input)?.Trim();
        if (text is ['"', .., '"'] or ['\'', .., '\''])
        {
            text = text[1..^1].Trim();
        }

        if (text == "")
        {
            throw SatchelException.BadInput("empty-input", "There is nothing to explain: the input is empty.");
        }

        var raw = new Specimen(null, input, SpecimenForm.Raw, network);
        if (text is null || text.Any(c => char.IsControl(c) && !char.IsWhiteSpace(c)))
        {
            return [raw];
        }

        List<Specimen> found = [new(text, Encoding.UTF8.GetBytes(text), SpecimenForm.Text, network)];
        found.AddRange(Spelled(text).Where(way => way.Bytes.Length > 0).Select(way => new Specimen(text, way.Bytes, way.Form, network)));

        // Binary that starts with small numbers can pass for UTF-16 without a byte-order mark.
        if (found.Count == 1 && input is [0, ..] or [_, 0, ..] && !Ascii.IsValid(text))
        {
            found.Add(raw);
        }

        return found;
    }

    /// <summary>Any word is Base58 or Base64, and damaged text is binary. Guessing at those could show a mistyped secret.</summary>
    public static bool IsSurelyBytes(Specimen specimen) =>
        specimen.Form == SpecimenForm.Hex
        || (
            specimen.Form == SpecimenForm.Raw
            && specimen.Bytes.Count(value => value is >= 32 and < 127) < specimen.Bytes.Count(value => value != 0) * 0.75
        );

    public static bool IsOddHex(string? text) => text is not null && HexDigits(WithoutSpace(text)) % 2 == 1;

    private static IEnumerable<(byte[] Bytes, SpecimenForm Form)> Spelled(string text)
    {
        var compact = WithoutSpace(text);
        if (Hex.TryDecode(compact, out var hex))
        {
            yield return (hex, SpecimenForm.Hex);
        }

        if (HexDigits(compact) > 0)
        {
            yield break;
        }

        if (Base58.TryDecode(compact, MaxBase58Bytes, out var base58))
        {
            yield return (base58, SpecimenForm.Base58);
        }

        // The URL alphabet and missing padding are both common.
        var padded = compact.Replace('-', '+').Replace('_', '/').PadRight((compact.Length + 3) / 4 * 4, '=');
        var base64 = new byte[padded.Length / 4 * 3];
        if (Convert.TryFromBase64String(padded, base64, out var length))
        {
            yield return (base64[..length], SpecimenForm.Base64);
        }
    }

    /// <summary>How many digits the text has, if it is all hex; else 0.</summary>
    private static int HexDigits(string text) =>
        Hex.Strip0x(text) is var digits && !digits.ContainsAnyExcept(HexAlphabet) ? digits.Length : 0;

    private static string WithoutSpace(string text) =>
        text.Any(char.IsWhiteSpace) ? string.Concat(text.Where(c => !char.IsWhiteSpace(c))) : text;
}
