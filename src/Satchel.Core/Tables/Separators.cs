using System.Text.RegularExpressions;

namespace Satchel.Core;

/// <summary>Finds what separates a table's cells from the start of its text.</summary>
internal static partial class Separators
{
    /// <summary>The separator that Excel's <c>sep=;</c> first line names.</summary>
    public static char? Declared(string sample) => Declaration().Match(sample) is { Success: true } match ? match.Groups[1].Value[0] : null;

    /// <summary>Commas also stand in numbers and prose, so a tab, semicolon or bar that runs through the rows comes first.</summary>
    public static char Detect(string sample)
    {
        var lines = Quoted()
            .Replace(sample, "q")
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return "\t;|".FirstOrDefault(separator => RunsThrough(lines, separator), ',');
    }

    private static bool RunsThrough(string[] lines, char separator)
    {
        var first = Array.FindIndex(lines, line => line.Contains(separator));
        if (first < 0)
        {
            return false;
        }

        // A label with a semicolon, in a row that continues a comma-separated table.
        var continuesCommas =
            first > 0 && lines[first - 1].Count(',') == lines[first].Count(',') && CommaOutsideNumber().IsMatch(lines[first]);
        var rest = lines[first..];
        return !continuesCommas
            && rest.Count(line => line.Contains(separator)) > rest.Count(line => !line.Contains(separator) && line.Contains(','));
    }

    [GeneratedRegex("""\A"?sep=([,;|\t])"?[,; \t]*[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex("(?<![0-9]),|,(?![0-9])")]
    private static partial Regex CommaOutsideNumber();
}
