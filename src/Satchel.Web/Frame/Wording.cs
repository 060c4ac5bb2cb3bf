using System.Globalization;
using Satchel.Wallet;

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

    /// <summary>Such as " in block 7 (2 confirmations), not final yet"; empty for a transaction that is in none.</summary>
    public static string Place(Standing standing, Network? network) =>
        standing.Place(network) + (standing is { Height: not null, IsFinal: false } ? ", not final yet" : "");

    /// <summary>For a list that has no room for <see cref="Place"/>.</summary>
    public static string Finality(Standing standing) =>
        standing.IsFinal ? "final"
        : standing.IsInBlock ? "not final yet"
        : "";

    /// <summary>What its coins are worth. A fork of real money stays that: what is signed on it is valid on the real chain.</summary>
    public static string Worth(Network network) =>
        network.Kind == NetworkKind.Main ? network.KindLabel()
        : network.IsFork ? "fork, test coins"
        : "test coins";

    /// <summary>Its name in a list of choices.</summary>
    public static string Titled(Network network) =>
        network.IsFork ? $"{network} (fork)"
        : network.Kind == NetworkKind.Main ? $"{network} (real money)"
        : network.Name;

    /// <summary>A step's report, without its advice for a terminal.</summary>
    public static string Progress(string report) => report.Replace(" (Ctrl-C is safe)", "", StringComparison.Ordinal);

    /// <summary>The value of an ARIA attribute; Razor would write a bare attribute, or none, for a boolean.</summary>
    public static string Aria(bool value) => value ? "true" : "false";

    public static string Reason(Exception error) =>
        SatchelException.From(error, "If you were paying, look at what is pending on that network before you try again.").Message;
}
