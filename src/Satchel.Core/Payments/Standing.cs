namespace Satchel.Core;

/// <summary>The life of a signed transaction.</summary>
public enum PaymentState
{
    /// <summary>Signed for the user to keep. Satchel does not submit it unless asked to.</summary>
    Held,

    /// <summary>The node does not have it, yet it may still confirm. The same bytes may be sent again; new ones may not be signed.</summary>
    Unknown,

    /// <summary>A node has it, and it is in no block yet.</summary>
    Pending,

    /// <summary>In a block, and it did what it was meant to.</summary>
    Confirmed,

    /// <summary>In a block, where it paid its fee and did nothing else.</summary>
    Failed,

    /// <summary>It is in no block and will not get into one: refused, replaced or expired.</summary>
    Dropped,

    /// <summary>Written out for signing elsewhere. It has no signature yet, and reserves nothing.</summary>
    Prepared,

    /// <summary>The user gave up on it. It may still confirm, or may have; it reserves nothing, and is not sent again unasked.</summary>
    Forgotten,
}

/// <summary>Where a transaction stands.</summary>
public sealed record Standing(PaymentState State)
{
    /// <summary>The block or slot that holds it.</summary>
    public long? Height { get; init; }

    public long? Confirmations { get; init; }

    public DateTimeOffset? Time { get; init; }

    /// <summary>The fee that it really paid.</summary>
    public Amount? Fee { get; init; }

    /// <summary>Why it failed, was dropped or is not moving, as a sentence.</summary>
    public string? Reason { get; init; }

    /// <summary>Whether the chain's finality covers the outcome. Until then a reorganisation can undo it.</summary>
    public bool IsFinal { get; init; }

    /// <summary>The block on which a settled state rests; null if it rests on none, as a refusal does.</summary>
    internal Anchor? Anchor { get; init; }

    /// <summary>A height up to which the node's best chain provably does not hold the transaction.</summary>
    internal long? AbsentUpTo { get; init; }

    /// <summary>Whether it was dropped only because its time ran out, so that the same order is worth signing anew.</summary>
    internal bool HasExpired { get; init; }

    /// <summary>Whether the outcome is known.</summary>
    public bool IsSettled => State is PaymentState.Confirmed or PaymentState.Failed or PaymentState.Dropped;

    internal bool IsInBlock => State is PaymentState.Confirmed or PaymentState.Failed;

    internal bool IsInFlight => State is PaymentState.Unknown or PaymentState.Pending;
}

/// <summary>A node's answer to a submission. An answer that leaves any doubt is an <see cref="EndpointException"/> instead.</summary>
/// <param name="Refusal">Why the node turned the bytes down; null if it has them.</param>
internal sealed record Submission(SatchelException? Refusal)
{
    public static Submission Accepted { get; } = new(Refusal: null);

    public static Submission Refused(string code, string reason) => new(SatchelException.Failed(code, reason));
}
