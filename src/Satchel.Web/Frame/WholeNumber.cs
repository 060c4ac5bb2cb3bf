using System.Globalization;

namespace Satchel.Web;

internal static class WholeNumber
{
    /// <summary>What was typed into a field. <paramref name="what"/> starts an error's sentence: "The count".</summary>
    public static long Parse(string text, string what, long least, long most) =>
        long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw SatchelException.BadInput(
                "bad-number",
                $"{what} must be a whole number from {least:N0} to {most:N0} in plain digits, not {SafeText.Quote(text)}."
            );
}
