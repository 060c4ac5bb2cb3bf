namespace Satchel.Groat.Node;

/// <summary>Why a pool turns away a payment that a block could hold. These are one node's choices, not consensus rules.</summary>
internal static class Policy
{
    public const string PoolFull = "pool-full";
    public const string ReplacementUnderpriced = "replacement-underpriced";
    public const string TooManyWaiting = "too-many-waiting";
    public const string EmptyPayment = "empty-payment";
}

/// <summary>The bounds of a pool.</summary>
internal sealed record PoolLimits
{
    /// <summary>A pooled payment takes about 600 bytes, so this is some 150 MB.</summary>
    public int Payments { get; init; } = 250_000;

    /// <summary>How many of one account's payments may wait behind a nonce gap.</summary>
    public int WaitingPerAccount { get; init; } = 1_000;

    /// <summary>After how many blocks a waiting payment is forgotten.</summary>
    public int WaitingBlocks { get; init; } = 50;
}

/// <summary>What a pool made of a payment. One that it has already, or that is in a block, is neither new nor a violation.</summary>
internal sealed record Admission(bool IsNew, Violation? Violation)
{
    public static Admission New { get; } = new(true, null);

    public static Admission Known { get; } = new(false, null);

    public static Admission Refused(string code, string message) => new(false, new Violation(code, message));
}
