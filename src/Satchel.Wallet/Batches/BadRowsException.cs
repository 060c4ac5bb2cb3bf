namespace Satchel.Wallet;

/// <summary>A list has rows that cannot be paid, and so none is.</summary>
internal sealed class BadRowsException(IReadOnlyList<(int Line, string Reason)> rows)
    : SatchelException(ErrorKind.BadInput, "bad-rows", Describe(rows))
{
    private const int InMessage = 20;

    public IReadOnlyList<(int Line, string Reason)> Rows => rows;

    public string Summary => Count(rows);

    private static string Count(IReadOnlyList<(int Line, string Reason)> rows) =>
        $"{(rows.Count == 1 ? "1 row" : $"{rows.Count:N0} rows")} cannot be paid, so nothing was sent.";

    private static string Describe(IReadOnlyList<(int Line, string Reason)> rows) =>
        string.Join(' ', rows.Take(InMessage).Select(row => $"Line {row.Line}: {row.Reason}").Prepend(Count(rows)))
        + (rows.Count > InMessage ? $" Also line {string.Join(", ", rows.Skip(InMessage).Select(row => row.Line))}." : "");
}
