namespace Satchel.Wallet;

/// <summary>What a person is told of a list, at a terminal and on a page alike.</summary>
internal static class BatchStatements
{
    public static Amount Total(this IEnumerable<PaymentRow> rows) =>
        rows.Select(row => row.Amount).Aggregate((sum, amount) => sum + amount);

    /// <summary>The lines of the first ten of these rows.</summary>
    public static string Lines(this IReadOnlyList<PaymentRow> rows, IEnumerable<int> indexes) =>
        string.Join(", ", indexes.Take(11).Select((row, position) => position < 10 ? $"{rows[row].Line}" : "…"));

    /// <summary>What is to be approved, with the first <paramref name="rowsShown"/> rows.</summary>
    public static Fact[] Statement(this BatchQuote quote, Account payer, PaymentList list, int rowsShown) =>
        [
            new("From", payer.Address.Text),
            .. quote.Rows.Take(rowsShown).Select(row => new Fact($"Line {row.Line}", $"{row.To}  {row.Amount}  {row.Label}".TrimEnd())),
            new(
                "Rows",
                quote.Rows.Count == list.Rows.Count
                    ? $"{quote.Rows.Count:N0}"
                    : $"{quote.Rows.Count:N0} of {list.Rows.Count:N0}; the others are paid or on their way"
            ),
            new("Total", quote.Rows.Total().WithToken()),
            new(
                "Fees",
                $"at most {quote.Fee} for {quote.Transactions:N0} transaction{(quote.Transactions == 1 ? "" : "s")}, or a quarter more if fees rise meanwhile"
            ),
            .. quote.Rent is { } rent ? new[] { new Fact("Rent", $"{rent}, on top of the fees, opens the payees' token accounts") } : [],
        ];
}
