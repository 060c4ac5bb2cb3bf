namespace Satchel.Groat;

internal enum ChainSubject
{
    Overview,
    Block,
    Payment,
    Account,
    Pool,
}

/// <summary>What an explorer looks at. Both texts are a user's, and are checked when the view is loaded.</summary>
/// <param name="Subject">Which kind of view.</param>
/// <param name="Name">A height, hash, id or address.</param>
/// <param name="From">Where its list starts: a height, an index or a history's cursor. Null for the first page.</param>
internal sealed record ChainPlace(ChainSubject Subject, string Name = "", string? From = null);

/// <summary>What is found at a <see cref="ChainPlace"/>. Its size does not grow with the chain.</summary>
internal abstract record ChainView
{
    /// <summary>Whether only a new tip can change it, whatever the pool does.</summary>
    public virtual bool IsMined => false;
}

/// <summary>The newest headers, the page of headers that was asked for, the newest payments, and the head of the pool.</summary>
internal sealed record ChainOverview(
    IReadOnlyList<BlockHeader> Newest,
    IReadOnlyList<BlockHeader> Listed,
    IReadOnlyList<Movement> Payments,
    PoolSlice Pool
) : ChainView;

/// <summary>A block, and a page of its <paramref name="Count"/> payments or, for block 0, grants.</summary>
internal sealed record BlockSight(BlockHeader Header, ulong Fees, int Count, int Offset, IReadOnlyList<Movement> Movements) : ChainView
{
    public override bool IsMined => true;
}

/// <summary>A payment, with its proof once a block holds it.</summary>
internal sealed record PaymentSight(Payment Payment, Inclusion? Inclusion, InclusionProof? Proof) : ChainView
{
    public override bool IsMined => Proof is not null;
}

internal sealed record AccountSight(AccountId Id, AccountReport Report, HistorySlice History) : ChainView;

internal sealed record PoolSight(int Offset, PoolSlice Pool) : ChainView;

/// <summary>The best chain has no such thing, or the place is malformed.</summary>
internal sealed record NothingThere(string Reason) : ChainView;
