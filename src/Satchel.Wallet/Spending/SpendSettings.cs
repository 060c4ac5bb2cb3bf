namespace Satchel.Wallet;

/// <summary>How far to take a transaction.</summary>
public enum SpendMode
{
    Submit,

    /// <summary>Sign and journal it, and leave submitting to the user.</summary>
    SignOnly,

    /// <summary>Plan it. No secret is needed, and nothing is submitted.</summary>
    DryRun,

    /// <summary>Journal it unsigned, for signing elsewhere; see <see cref="Spend.Prepared"/>. No secret is needed.</summary>
    Prepare,
}

/// <summary>The user's part in spending.</summary>
/// <param name="Unlock">Opens the wallet. It is called at most once, and only for a plan that will be signed; what it returns is disposed.</param>
public sealed record SpendSettings(Func<IKeySource> Unlock)
{
    public SpendMode Mode { get; init; }

    /// <summary>
    /// Names the request. Within one ledger the same key always gives the first transaction, acknowledged or not, and signs anew only
    /// once that one can never confirm. The same key with another request is refused with <c>id-conflict</c>.
    /// </summary>
    public string? IdempotencyKey { get; init; }

    /// <summary>Signs in place of <see cref="Unlock"/>. It stays the caller's to dispose.</summary>
    internal ISigner? Signer { get; private init; }

    /// <summary>Pay even if this repeats a payment whose outcome the user never saw.</summary>
    public bool Again { get; init; }

    /// <summary>Shown each plan before it is approved or signed.</summary>
    public Action<Plan>? Show { get; init; }

    /// <summary>Waits for the user to approve the plan that was just shown, and throws if they do not. Null approves any plan.</summary>
    public Func<Plan, Task>? Approve { get; init; }

    /// <summary>Settings for keys that are kept elsewhere.</summary>
    public static SpendSettings WithSigner(ISigner signer) =>
        new(() => throw new InvalidOperationException("These settings have a signer, and no wallet.")) { Signer = signer };
}

/// <summary>What came of a request.</summary>
/// <param name="Plan">The plan; null if an earlier transaction is reported in its place.</param>
/// <param name="Entry">The transaction; null after a dry run.</param>
public sealed record Spend(Plan? Plan, JournalEntry? Entry)
{
    /// <summary>Whether nothing was signed, because <see cref="Entry"/> has the same key or, with none, the same unseen request.</summary>
    public bool IsRepeat => Plan is null;

    /// <summary>After <see cref="SpendMode.Prepare"/>, what is to be signed. <see cref="Payments.CompleteAsync"/> takes its signatures.</summary>
    public UnsignedTransaction? Prepared { get; internal init; }
}
