using System.Text;

namespace Satchel.Wallet;

/// <summary>A payment card's number (ISO/IEC 7812): its brand, and Luhn's check digit by digit.</summary>
internal static class CardNumber
{
    public const string Kind = "card-number";

    private const int Shortest = 12,
        Longest = 19;

    private static readonly (string Name, string First, string Last, int[] Lengths)[] Brands =
    [
        ("Visa", "4", "4", [13, 16, 19]),
        ("Mastercard", "51", "55", [16]),
        ("Mastercard", "2221", "2720", [16]),
        ("American Express", "34", "34", [15]),
        ("American Express", "37", "37", [15]),
        ("Discover", "6011", "6011", [16, 17, 18, 19]),
        ("Discover", "622126", "622925", [16, 17, 18, 19]),
        ("Discover", "644", "649", [16, 17, 18, 19]),
        ("Discover", "65", "65", [16, 17, 18, 19]),
    ];

    public static Explanation? Read(Specimen specimen)
    {
        if (specimen is not { Form: SpecimenForm.Text, Text: { Length: <= 200 } text })
        {
            return null;
        }

        var digits = string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c is not ('-' or (>= '\u2010' and <= '\u2015'))));
        var good = digits.TakeWhile(char.IsAsciiDigit).Count();
        var fault =
            good < digits.Length ? new Fault(good, "A card number has only digits, spaces and dashes.")
            : good is < Shortest or > Longest
                ? new Fault(Math.Min(good, Longest), $"A card number has {Shortest} to {Longest} digits, and this has {good}.")
            : null;
        var explanation =
            fault is null ? Check(digits)
            : specimen.IsInsisted ? new Explanation(Kind, "This is not a card number.", []) { Fault = fault }
            : null;
        return explanation is null ? null : explanation with { Bytes = Encoding.UTF8.GetBytes(digits) };
    }

    private static Explanation Check(string digits)
    {
        var steps = digits.Select((digit, at) => Step(digit - '0', at, isDoubled: (digits.Length - at) % 2 == 0)).ToList();
        var sum = steps.Sum(step => step.Adds);
        var brand = Array.Find(Brands, brand =>
            digits[..brand.First.Length] is var start
            && string.CompareOrdinal(start, brand.First) >= 0
            && string.CompareOrdinal(start, brand.Last) <= 0
        );
        List<string> warnings = [];
        if (sum % 10 != 0)
        {
            warnings.Add($"The Luhn check fails: {sum} is not a multiple of 10, so a digit is mistyped or two are swapped.");
        }

        if (brand.Name is not null && !brand.Lengths.Contains(digits.Length))
        {
            warnings.Add($"{brand.Name} numbers have {string.Join(" or ", brand.Lengths)} digits, and this has {digits.Length}.");
        }

        var noun = brand.Name is null ? "card number of an unknown brand" : $"{brand.Name} number";
        Field[] fields =
        [
            new("digits", digits, 0, digits.Length, "Every second digit from the right is doubled, and the result's digits are added.")
            {
                Fields = [.. steps.Select(step => step.Field)],
            },
            new("sum", $"{sum}", 0, 0, "The last digit is chosen to make this a multiple of 10."),
            new("Luhn check", sum % 10 == 0 ? "valid" : "invalid", 0, 0, "It catches typing slips. It does not show that a card exists."),
            new(
                "brand",
                brand.Name ?? "unknown",
                0,
                0,
                brand.Name is null ? null : $"The number starts with {digits[..brand.First.Length]}."
            ),
        ];
        return new(Kind, $"{(warnings.Count == 0 ? "A valid" : "An invalid")} {noun}, with a Luhn sum of {sum}.", fields)
        {
            Warnings = warnings,
        };
    }

    private static (int Adds, Field Field) Step(int digit, int at, bool isDoubled)
    {
        var value = isDoubled ? digit * 2 : digit;
        var adds = (value / 10) + (value % 10);
        var working = !isDoubled ? $"{digit}" : $"{digit} × 2 = {value}" + (value > 9 ? $", 1 + {value % 10} = {adds}" : "");
        return (adds, new Field($"digit {at + 1}", working, at, 1));
    }
}
