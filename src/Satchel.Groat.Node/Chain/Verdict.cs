namespace Satchel.Groat.Node;

/// <summary>What the ledger did with a block.</summary>
internal enum Fate
{
    /// <summary>It is the new tip.</summary>
    Best,

    /// <summary>It is stored, on a branch with no more work than the best chain.</summary>
    Side,

    /// <summary>The ledger had it already.</summary>
    Known,

    Rejected,
}

/// <summary>A block's fate, and the rule that it broke if it was rejected.</summary>
internal sealed record Verdict(Fate Fate, Violation? Violation = null)
{
    /// <summary>The blocks that left the best chain, newest first. A pool takes their payments back.</summary>
    public IReadOnlyList<Hash> Disconnected { get; init; } = [];

    /// <summary>The blocks that joined it, oldest first.</summary>
    public IReadOnlyList<Hash> Connected { get; init; } = [];

    public static Verdict Reject(Violation violation) => new(Fate.Rejected, violation);
}
