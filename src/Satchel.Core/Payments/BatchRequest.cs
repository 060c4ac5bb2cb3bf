namespace Satchel.Core;

/// <summary>Many payments of one asset from one account.</summary>
internal sealed record BatchRequest(Account From, Asset Asset, IReadOnlyList<(Address To, Amount Amount)> Rows)
{
    public PaymentOptions Options { get; init; } = PaymentOptions.None;
}

/// <summary>The transactions that make a batch. Together they fit the payer's funds, and no two share a claim or are the same bytes.</summary>
/// <param name="Transactions">In the order of submission. Each pays the next so many rows.</param>
/// <param name="Window">How many of them may be unconfirmed at a time.</param>
internal sealed record BatchPlan(IReadOnlyList<(Plan Plan, int Rows)> Transactions, int Window)
{
    /// <summary>Every row that cannot be paid, by its index. If there is one, the transactions are not used.</summary>
    public IReadOnlyList<(int Row, string Reason)> Refusals { get; init; } = [];

    /// <summary>What the user should know of single rows, by their index.</summary>
    public IReadOnlyList<(int Row, string Text)> Warnings { get; init; } = [];
}
