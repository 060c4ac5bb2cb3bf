using System.Globalization;

namespace Satchel.Web;

/// <summary>How pages write values.</summary>
internal static class Wording
{
    /// <summary>A stranger's text. Razor keeps markup from acting; this shows the invisible characters that would reorder or hide it.</summary>
    public static string Safe(object? value) => SafeText.Escape(value?.ToString() ?? "");

    public static string Count(long number, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{number:N0} {noun}{(number == 1 ? "" : "s")}");

    public static string When(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture) ?? "";

    /// <summary>The value of an ARIA attribute; Razor would write a bare attribute, or none, for a boolean.</summary>
    public static string Aria(bool value) => value ? "true" : "false";

    public static string Reason(Exception error) =>
        SatchelException.From(error, "If you were paying, look at what is pending on that network before you try again.").Message;
}
