namespace Satchel.Wallet;

/// <summary>A transaction that was signed or broadcast here, and the last that was heard of it.</summary>
/// <param name="Transaction">The signed bytes and what they do.</param>
/// <param name="Time">When it was written down.</param>
/// <param name="Purpose">What it is for, in a word or two: <c>payment</c>, <c>cancel</c>, <c>deploy</c>.</param>
/// <param name="Standing">Where it stood when it was last tracked.</param>
public sealed record JournalEntry(SignedTransaction Transaction, DateTimeOffset Time, string Purpose, Standing Standing)
{
    public string Id => Transaction.Id;

    /// <summary>The first version's id, if this one was made to replace it.</summary>
    public string? Replaces { get; init; }

    /// <summary>Whether it is out of the user's hands, with the outcome still open.</summary>
    public bool IsInFlight => Standing.State is PaymentState.Unknown or PaymentState.Pending;

    /// <summary>What was asked for. Two requests with the same intent are repeats of each other.</summary>
    internal string? Intent { get; init; }

    /// <summary>The name under which the user reached its ledger.</summary>
    internal string? Network { get; init; }

    /// <summary>Which of a wallet's accounts signed it; null if it was signed elsewhere.</summary>
    internal Signer? Signer { get; init; }

    /// <summary>The rows of a list that it pays.</summary>
    internal BatchPart? Batch { get; init; }

    internal bool IsCancellation => Purpose == Order.Cancellation;

    /// <summary>Whether the user has seen the outcome.</summary>
    internal bool Told { get; init; }

    /// <summary>Whether it is still open, or ended unseen.</summary>
    internal bool IsNews => !Standing.IsSettled || !Told;

    /// <summary>The id that all versions of one transaction share.</summary>
    internal string Family => Replaces ?? Id;

    internal bool IsInBlock => Standing.State is PaymentState.Confirmed or PaymentState.Failed;

    internal Transfer ToTransfer() =>
        new(Id, Transaction.Effect.From, Transaction.Effect.To, Transaction.Effect.Amount, Standing with { Time = Standing.Time ?? Time });
}

internal sealed record Signer(string Scheme, int Index);
