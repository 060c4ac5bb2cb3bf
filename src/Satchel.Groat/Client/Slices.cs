namespace Satchel.Groat;

/// <summary>A block's header, the fees of all its payments, and some of those payments in order.</summary>
internal sealed record BlockSlice(BlockHeader Header, ulong Fees, IReadOnlyList<Movement> Payments);

/// <summary>Some of an account's movements, newest first.</summary>
/// <param name="Pending">On the first page, the newest that wait for a block.</param>
/// <param name="Confirmed">Those in blocks.</param>
/// <param name="Next">Where the next page starts; null on the last.</param>
internal sealed record HistorySlice(IReadOnlyList<Movement> Pending, IReadOnlyList<Movement> Confirmed, Position? Next);

/// <summary>How many payments wait for a block, and some of them.</summary>
internal sealed record PoolSlice(int Count, IReadOnlyList<Movement> Payments);

/// <summary>One of a node's peers. Its height and its agent are what it claims.</summary>
internal sealed record PeerReport(string Address, bool Outbound, long Height, string Agent);
