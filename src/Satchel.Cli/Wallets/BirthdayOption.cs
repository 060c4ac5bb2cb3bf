using System.CommandLine;
using System.Globalization;

namespace Satchel.Cli;

/// <summary><c>--birthday</c>, which spares the search of older blocks.</summary>
internal static class BirthdayOption
{
    public static Option<string?> Create() =>
        Parts.Text("--birthday", "DATE", "A day (UTC) before the first payment to it, such as 2024-01-31. Older blocks are not searched.");

    public static DateTimeOffset? Birthday(this Invocation run, Option<string?> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        var isDate = DateTimeOffset.TryParseExact(
            text.Trim(),
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var day
        );
        return isDate && day >= DateTimeOffset.UnixEpoch && day <= DateTimeOffset.UtcNow
            ? day
            : throw SatchelException.BadInput(
                "bad-date",
                $"--birthday takes a day from 1970 to today (UTC), written like 2024-01-31, and not {SafeText.Quote(text)}."
            );
    }
}
