using System.Globalization;
using System.Numerics;

namespace Satchel.Groat;

/// <summary>What a wallet or an explorer asks of a Groat node, in this process or in another. Every answer is about the best chain.</summary>
internal interface IGateway : IAsyncDisposable
{
    Genesis Genesis { get; }

    Task<NodeStatus> StatusAsync(CancellationToken cancellation);

    Task<AccountReport> AccountAsync(AccountId account, CancellationToken cancellation);

    /// <summary>How many of an account's payments lie so deep in the chain that no reorganisation is expected to undo them.</summary>
    Task<ulong> SettledNonceAsync(AccountId account, CancellationToken cancellation);

    /// <summary>An account's newest movements, newest first.</summary>
    Task<IReadOnlyList<Movement>> HistoryAsync(AccountId account, int limit, CancellationToken cancellation);

    /// <summary>Up to <see cref="HttpGateway.MaxPage"/> of an account's movements; with <c>before</c>, older ones only.</summary>
    Task<HistorySlice> HistorySliceAsync(AccountId account, Position? before, int limit, CancellationToken cancellation);

    /// <summary>Null if the node does not have the payment.</summary>
    Task<Movement?> PaymentAsync(Hash id, CancellationToken cancellation);

    /// <summary>As <see cref="PaymentAsync"/> for each.</summary>
    Task<Movement?[]> PaymentsAsync(IReadOnlyList<Hash> ids, CancellationToken cancellation);

    /// <summary>Null if no block holds the payment.</summary>
    Task<InclusionProof?> ProofAsync(Hash id, CancellationToken cancellation);

    Task<Block?> BlockAsync(long height, CancellationToken cancellation);

    Task<Block?> BlockAsync(Hash hash, CancellationToken cancellation);

    /// <summary>Up to <see cref="HttpGateway.MaxPage"/> headers below the height <c>before</c>, newest first.</summary>
    Task<IReadOnlyList<BlockHeader>> HeadersAsync(long before, int limit, CancellationToken cancellation);

    /// <summary>Up to <see cref="HttpGateway.MaxPage"/> of a block's payments. Null if there is no such block.</summary>
    Task<BlockSlice?> BlockSliceAsync(BlockName name, int offset, int limit, CancellationToken cancellation);

    /// <summary>Up to <see cref="HttpGateway.MaxPage"/> of the payments that wait for a block.</summary>
    Task<PoolSlice> PoolAsync(int offset, int limit, CancellationToken cancellation);

    Task<IReadOnlyList<PeerReport>> PeersAsync(CancellationToken cancellation);

    /// <summary>Null if the node has the payment, now or from before; else why it refuses it.</summary>
    Task<Violation?> SubmitAsync(Payment payment, CancellationToken cancellation);

    /// <summary>One result for each payment, in order: null if the node has it.</summary>
    Task<Violation?[]> SubmitAsync(IReadOnlyList<Payment> payments, CancellationToken cancellation);

    /// <summary>Pays from the development account, and returns the confirmed payment's id.</summary>
    Task<Hash> FaucetAsync(AccountId payee, BigInteger units, CancellationToken cancellation);
}

/// <summary>A node's version, its newest block, the work in its chain, and the fee that it suggests.</summary>
internal sealed record NodeStatus(string Version, BlockHeader Tip, BigInteger Work, ulong Fee)
{
    /// <summary>Null for the embedded chain, which has neither pool nor peers.</summary>
    public NodeActivity? Activity { get; init; }
}

/// <summary>How many payments wait in a node's pool, how many peers it has, and the greatest height that it has heard of.</summary>
internal sealed record NodeActivity(int Pending, int Peers, long BestKnownHeight);

/// <summary>An account as of the newest block, with the nonce and the change of balance that waiting payments lead to.</summary>
internal sealed record AccountReport(AccountState Confirmed, ulong NextNonce, BigInteger PendingChange);

/// <summary>Units that reached an account.</summary>
/// <param name="Id">The payment's id; for new coins, their block's hash.</param>
/// <param name="Payment">Null for new coins: a miner's earnings or a genesis grant.</param>
/// <param name="Payee">Who got them.</param>
/// <param name="Amount">How many.</param>
/// <param name="Inclusion">Null while the payment waits for a block.</param>
internal sealed record Movement(Hash Id, Payment? Payment, AccountId Payee, ulong Amount, Inclusion? Inclusion)
{
    public static Movement Of(Payment payment, Inclusion? inclusion) =>
        new(payment.Id, payment, payment.Terms.Payee, payment.Terms.Amount, inclusion);
}

/// <summary>A place in the chain. Later places compare higher; a block's earnings come after all its payments.</summary>
internal readonly record struct Position(long Height, int Index)
{
    public const int Earnings = int.MaxValue;

    /// <summary>Reads what <see cref="ToString"/> writes; null for anything else.</summary>
    public static Position? TryParse(string text) =>
        text.Split('-') is [var first, var second]
        && long.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var height)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? new Position(height, index)
            : null;

    /// <summary>The cursor of a page of history.</summary>
    public override string ToString() => $"{Height}-{Index}";
}

/// <summary>Where a movement lies, its block's time, and how many blocks confirm it, its own included.</summary>
internal sealed record Inclusion(Position Position, long Time, long Confirmations);
