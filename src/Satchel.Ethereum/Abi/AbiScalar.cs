using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace Satchel.Ethereum;

/// <summary>Reads one value that has no parts. An error is a sentence on the text alone; the caller says which argument it was.</summary>
internal static partial class AbiScalar
{
    public static AbiValue Parse(AbiType type, string text) =>
        type.Kind switch
        {
            AbiKind.String => AbiValue.OfBytes(type, Encoding.UTF8.GetBytes(text)),
            AbiKind.Bytes => AbiValue.OfBytes(type, Hex.Parse(text, "It")),
            AbiKind.FixedBytes => AbiValue.OfBytes(type, Hex.Parse(text, "It", type.Size)),
            AbiKind.Address => AbiValue.Of(EthereumAddress.Parse(text)),
            AbiKind.Bool => AbiValue.Of(
                bool.TryParse(text, out var flag) ? flag : throw Bad($"{SafeText.Quote(text)} is neither true nor false.")
            ),
            _ => Number(type, text.Trim()),
        };

    private static AbiValue Number(AbiType type, string text)
    {
        var negative = text.StartsWith('-');
        var number =
            text.Length > AmountText.MaxLength
                ? throw Bad($"A number has at most {AmountText.MaxLength} characters.")
                : Magnitude(type, negative ? text[1..] : text, SafeText.Quote(text)) * (negative ? -1 : 1);
        if (number >= type.Least && number <= type.Most)
        {
            return AbiValue.Of(type, number);
        }

        var range =
            type.Size <= 64 || type.Decimals > 0
                ? $"{AmountText.Format(type.Least, type.Decimals)} to {AmountText.Format(type.Most, type.Decimals)}"
            : type.IsSigned ? $"-2^{type.Size - 1} to 2^{type.Size - 1} - 1"
            : $"0 to 2^{type.Size} - 1";
        throw Bad($"{SafeText.Quote(text)} is too {(negative ? "small" : "large")}: {type} holds {range}.");
    }

    private static BigInteger Magnitude(AbiType type, string text, string shown)
    {
        if (type.Decimals == 0 && text is ['0', 'x' or 'X', _, ..] && text[2..].All(char.IsAsciiHexDigit))
        {
            return Word.ToNumber(Convert.FromHexString(text.Length % 2 == 0 ? text[2..] : "0" + text[2..]));
        }

        var parts = DecimalNumber().Match(text);
        int? power = parts.Groups["unit"].Value.ToLowerInvariant() switch
        {
            _ when !parts.Success => null,
            "" => type.Decimals + (parts.Groups["power"].Success ? AbiType.Count(parts.Groups["power"].Value) : 0),
            _ when type.Decimals > 0 => null,
            "wei" => 0,
            "gwei" => 9,
            "ether" or "eth" => 18,
            _ => null,
        };
        return power is null
                ? throw Bad($"{shown} is not a number. Write it as {(type.Decimals > 0 ? "1.5" : "1500, 0x5dc, 1.5e3 or 20gwei")}.")
            : AmountText.TryScale(parts.Groups["digits"].Value, power.Value, out var number) ? number
            : throw Bad(
                type.Decimals > 0
                    ? $"{shown} has more than {type.Decimals} decimals, and Satchel does not round."
                    : $"{shown} is not a whole number. An amount is counted in its smallest unit: with 6 decimals, 1.5 is 1.5e6."
            );
    }

    private static SatchelException Bad(string message) => SatchelException.BadInput("bad-argument", message);

    [GeneratedRegex(@"\A(?<digits>[0-9]+(\.[0-9]+)?|\.[0-9]+)([eE]\+?0?(?<power>[1-9]?[0-9])| ?(?<unit>[a-zA-Z]+))?\z")]
    private static partial Regex DecimalNumber();
}
