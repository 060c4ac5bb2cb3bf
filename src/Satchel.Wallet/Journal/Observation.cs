namespace Satchel.Wallet;

/// <summary>Something that happened to a transaction, or was found out about it. Only <see cref="StateMachine"/> says what follows.</summary>
internal abstract record Observation
{
    /// <summary>Leaves the state as it is; for writing an entry down, or changing what is noted with it.</summary>
    public static Observation None { get; } = new Nothing();

    /// <summary>The bytes are about to be handed to the node at this endpoint.</summary>
    public sealed record Submitting(string Endpoint) : Observation;

    public sealed record Accepted : Observation;

    /// <summary>The node turned the bytes down.</summary>
    /// <param name="Reason">Its reason.</param>
    /// <param name="Before">Their state before this submission; null if they have never left this process.</param>
    public sealed record Refused(string Reason, PaymentState? Before) : Observation;

    /// <summary>What the node says of the transaction.</summary>
    public sealed record Tracked(Standing Standing) : Observation;

    /// <summary>What the node says of the block that settled it.</summary>
    public sealed record BlockChecked(Anchor Anchor, BlockVerdict Verdict) : Observation;

    /// <summary>Another entry with one of its claims was just seen in a block of the best chain.</summary>
    public sealed record Outbid(JournalEntry Winner) : Observation;

    /// <summary>It paid nothing, and the same request has been signed anew in its place.</summary>
    public sealed record Superseded : Observation;

    /// <summary>The user was shown these versions of it.</summary>
    public sealed record Shown(IReadOnlyList<Attempt> Versions) : Observation;

    /// <summary>The user gave up on it.</summary>
    public sealed record Forgotten : Observation;

    private sealed record Nothing : Observation;
}
