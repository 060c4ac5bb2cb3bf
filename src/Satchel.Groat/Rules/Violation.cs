namespace Satchel.Groat;

/// <summary>A broken rule: its code from <see cref="Rule"/>, and a sentence on how it was broken.</summary>
internal sealed record Violation(string Code, string Message)
{
    /// <summary>The same, said of one of a block's payments.</summary>
    public Violation InPayment(int index) => this with { Message = $"Payment {index}: {Message}" };
}

/// <summary>The code of every consensus rule, in the order in which they are checked. docs/groat-protocol.md states each.</summary>
internal static class Rule
{
    public const string UnknownParent = "unknown-parent";
    public const string InvalidBranch = "invalid-branch";
    public const string BadVersion = "bad-version";
    public const string BadHeight = "bad-height";
    public const string TooManyPayments = "too-many-payments";
    public const string BadTarget = "bad-target";
    public const string BadProofOfWork = "bad-proof-of-work";
    public const string TimeTooOld = "time-too-old";
    public const string TimeTooNew = "time-too-new";
    public const string CountMismatch = "count-mismatch";
    public const string MerkleMismatch = "merkle-mismatch";
    public const string TooManyScryp = "too-many-scryp";
    public const string UnknownKind = "unknown-kind";
    public const string AmountOverflow = "amount-overflow";
    public const string ScrypOff = "scryp-off";
    public const string BadSignature = "bad-signature";
    public const string ScrypTimeFar = "scryp-time-far";
    public const string ScrypTimeUsed = "scryp-time-used";
    public const string NonceUsed = "nonce-used";
    public const string NonceGap = "nonce-gap";
    public const string InsufficientFunds = "insufficient-funds";
}
