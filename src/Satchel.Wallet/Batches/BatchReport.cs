namespace Satchel.Wallet;

/// <summary>What the user is asked to approve.</summary>
/// <param name="Rows">The rows still to be paid.</param>
/// <param name="Transactions">How many transactions that takes.</param>
/// <param name="Fee">The most that they cost. If fees rise by more than a quarter on the way, the batch stops.</param>
/// <param name="Warnings">What the user should know.</param>
internal sealed record BatchQuote(IReadOnlyList<PaymentRow> Rows, int Transactions, Amount Fee, IReadOnlyList<string> Warnings)
{
    /// <summary>What opening the payees' accounts takes on top of the fees; null if nothing. If it rises on the way, the batch stops.</summary>
    public Amount? Rent { get; init; }
}

/// <summary>The user's part in paying a list.</summary>
/// <param name="Unlock">Opens the wallet, once; what it returns is disposed.</param>
/// <param name="Approve">Shows the quote, and throws unless the user agrees.</param>
internal sealed record BatchSettings(Func<IKeySource> Unlock, Func<BatchQuote, Task> Approve)
{
    public PaymentOptions Options { get; init; } = PaymentOptions.None;

    public bool DryRun { get; init; }

    /// <summary>Pay a finished list again, or rows that an unfinished list has paid.</summary>
    public bool Again { get; init; }

    /// <summary>How far the last transactions must get.</summary>
    public PaymentState Goal { get; init; } = PaymentState.Confirmed;

    /// <summary>How long to wait without any transaction moving on.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>A list must follow each payment to know what is left, so it takes its nonces itself.</summary>
    public static bool Takes(PaymentOption option) => option.Name != PaymentOption.Nonce.Name;
}

/// <summary>Where a list stands.</summary>
/// <param name="Rows">Each row with its transaction, if it has one.</param>
/// <param name="Quote">What this run set out to do; null if there was nothing left to sign.</param>
/// <param name="Trouble">Why it stopped early.</param>
internal sealed record BatchReport(IReadOnlyList<(PaymentRow Row, JournalEntry? Entry)> Rows, BatchQuote? Quote, SatchelException? Trouble)
{
    public IEnumerable<JournalEntry> Entries => Rows.Select(row => row.Entry).OfType<JournalEntry>().DistinctBy(entry => entry.Id);

    /// <summary>Why some rows are not paid, if that is known.</summary>
    public string? Hindrance =>
        Trouble?.Message ?? Entries.Select(entry => entry.Standing.Reason).FirstOrDefault(reason => reason is not null);

    /// <summary>How many rows have got as far as was asked. Only a list with all of them there may be acknowledged.</summary>
    public int Paid(PaymentState goal) =>
        Rows.Count(paid => paid.Entry?.Standing.State is { } state && (state == goal || state == PaymentState.Confirmed));

    /// <summary>What the transactions cost; for one that is in no block yet, the most that it can.</summary>
    public Amount Fees(Asset coin) =>
        Entries
            .Where(entry => entry.Standing.State != PaymentState.Dropped)
            .Aggregate(coin.Zero, (sum, entry) => sum + (entry.Standing.Fee ?? entry.Transaction.Effect.Fee));
}
