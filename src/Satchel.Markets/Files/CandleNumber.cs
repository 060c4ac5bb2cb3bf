using System.Globalization;

namespace Satchel.Markets;

/// <summary>A price or a volume as exports write it: <c>11,105.8</c>, <c>$3.20</c>, <c>698.62K</c>, <c>1.2e-05</c>.</summary>
internal static class CandleNumber
{
    /// <summary>Low enough that the volumes of a whole file add up within a <see cref="decimal"/>.</summary>
    private const decimal Limit = 1e21m;

    private static readonly HashSet<string> Blanks = new(
        ["", "-", "--", "–", "—", "null", "nan", "n/a", "#n/a", "na", "none"],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsMissing(string cell) => Blanks.Contains(cell);

    public static bool LooksLikeOne(string cell) => IsMissing(cell) || Split(cell).Digits is [>= '0' and <= '9' or '.' or '-', ..];

    public static DecimalMark? Evidence(string cell) => NumberText.Evidence(Split(cell).Digits);

    public static decimal Parse(string cell, DecimalMark? mark, string name)
    {
        var (digits, power) = Split(cell);
        if (mark is null && NumberText.IsAmbiguous(digits))
        {
            throw SatchelException.BadInput(
                "ambiguous-number",
                $"the {name} {SafeText.Quote(cell)} may have decimals or thousands, and no other number settles it. Pass --decimal point or --decimal comma."
            );
        }

        if (digits.StartsWith('-') || NumberText.ToPlain(digits, mark) is not { } plain)
        {
            var written = mark switch
            {
                DecimalMark.Point => " with a decimal point",
                DecimalMark.Comma => " with a decimal comma",
                _ => "",
            };
            throw new FormatException(
                IsMissing(cell) ? $"the {name} is missing." : $"the {name} {SafeText.Quote(cell)} is not a number of 0 or more{written}."
            );
        }

        return
            decimal.TryParse(power == 0 ? plain : $"{plain}e{power}", NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value < Limit
            && (value != 0 || !plain.AsSpan().ContainsAnyInRange('1', '9'))
            ? value
            : throw new FormatException($"the {name} {SafeText.Quote(cell)} is outside the range from 1e-28 to 1e21.");
    }

    private static (string Digits, int Power) Split(string cell)
    {
        var text = cell.AsSpan().Trim("$€£¥ \u00a0");
        var power =
            text.Length < 2
                ? 0
                : char.ToUpperInvariant(text[^1]) switch
                {
                    'K' => 3,
                    'M' => 6,
                    'B' => 9,
                    'T' => 12,
                    _ => 0,
                };
        if (power != 0)
        {
            text = text[..^1].TrimEnd();
        }
        else if (
            text.IndexOfAny('e', 'E') is > 0 and var at
            && short.TryParse(text[(at + 1)..], CultureInfo.InvariantCulture, out var exponent)
        )
        {
            power = exponent;
            text = text[..at];
        }

        return (text.Length == cell.Length ? cell : text.ToString(), power);
    }
}
