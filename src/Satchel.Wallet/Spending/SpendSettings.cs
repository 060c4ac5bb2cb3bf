namespace Satchel.Wallet;

/// <summary>How far to take a transaction.</summary>
public enum SpendMode
{
    Submit,

    /// <summary>Sign and journal it, and leave submitting to the user.</summary>
    SignOnly,

    /// <summary>Plan it. No secret is needed, and nothing is submitted.</summary>
    DryRun,
}

/// <summary>The user's part in spending.</summary>
/// <param name="Unlock">Opens the wallet. It is called at most once, and only for a plan that will be signed; what it returns is disposed.</param>
public sealed record SpendSettings(Func<IKeySource> Unlock)
{
    public SpendMode Mode { get; init; }

    /// <summary>Pay even if this repeats a payment whose outcome the user never saw.</summary>
    public bool Again { get; init; }

    /// <summary>Shown each plan before it is approved or signed.</summary>
    public Action<Plan>? Show { get; init; }

    /// <summary>Waits for the user to approve the plan that was just shown, and throws if they do not. Null approves any plan.</summary>
    public Func<Plan, Task>? Approve { get; init; }
}

/// <summary>What came of an order.</summary>
/// <param name="Plan">The plan; null if an earlier transaction is reported in its place.</param>
/// <param name="Entry">The transaction; null after a dry run.</param>
public sealed record Spend(Plan? Plan, JournalEntry? Entry)
{
    /// <summary>Whether nothing was signed, because the order repeats <see cref="Entry"/>, whose outcome the user never saw.</summary>
    public bool IsRepeat => Plan is null;
}
