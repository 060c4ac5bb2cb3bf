namespace Satchel.Core;

/// <summary>What stands between a number's whole part and its fraction.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Unsigned numbers as spreadsheets write them, with either decimal mark and with thousands set apart.</summary>
internal static class NumberText
{
    private const string NeutralGroupMarks = " \u00A0\u202F\u2009'\u2019";

    /// <summary>The mark that this cell proves, because it is a number with that one only.</summary>
    public static DecimalMark? Evidence(string cell) =>
        (Read(cell, DecimalMark.Point), Read(cell, DecimalMark.Comma)) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => null,
        };

    /// <summary>Whether the cell is one number with a decimal point and another with a decimal comma, as <c>1,500</c> is.</summary>
    public static bool IsAmbiguous(string cell) =>
        Read(cell, DecimalMark.Point) is { } point && Read(cell, DecimalMark.Comma) is { } comma && point != comma;

    /// <summary>Digits and at most one point; null if the cell is malformed or, with no mark given, ambiguous.</summary>
    public static string? ToPlain(string cell, DecimalMark? mark) =>
        mark is { } known ? Read(cell, known)
        : IsAmbiguous(cell) ? null
        : Read(cell, DecimalMark.Point) ?? Read(cell, DecimalMark.Comma);

    /// <summary>Reads the value of <c>--decimal</c>.</summary>
    public static DecimalMark? ParseMark(string? option) =>
        option?.Trim().ToLowerInvariant() switch
        {
            null => null,
            "point" or "." => DecimalMark.Point,
            "comma" or "," => DecimalMark.Comma,
            _ => throw SatchelException.BadInput("bad-decimal", $"--decimal takes point or comma, not {SafeText.Quote(option)}."),
        };

    private static string? Read(string cell, DecimalMark mark)
    {
        var (point, group) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        var at = cell.IndexOf(point);
        var whole = at < 0 ? cell : cell.AsSpan(0, at);
        var fraction = at < 0 ? [] : cell.AsSpan(at + 1);
        if (cell.Length == 0 || (at >= 0 && fraction.IsEmpty) || !IsDigits(fraction))
        {
            return null;
        }

        if (IsDigits(whole))
        {
            return cell.Replace(point, '.');
        }

        var used = whole[whole.IndexOfAnyExceptInRange('0', '9')];
        return (used == group || NeutralGroupMarks.Contains(used)) && IsGrouped(whole.ToString().Split(used))
            ? cell.Replace(used.ToString(), "", StringComparison.Ordinal).Replace(point, '.')
            : null;
    }

    private static bool IsGrouped(string[] groups) =>
        groups[0] is { Length: >= 1 and <= 3 } and not ['0', ..]
        && groups.Skip(1).All(group => group.Length == 3)
        && groups.All(group => IsDigits(group));

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');
}
