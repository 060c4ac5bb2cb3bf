using System.Numerics;

namespace Satchel.Groat;

/// <summary>What a wallet asks of a Groat node, in this process or in another. Every answer is about the best chain.</summary>
internal interface IGateway : IAsyncDisposable
{
    Genesis Genesis { get; }

    Task<NodeStatus> StatusAsync(CancellationToken cancellation);

    Task<AccountReport> AccountAsync(AccountId account, CancellationToken cancellation);

    /// <summary>How many of an account's payments lie so deep in the chain that no reorganisation is expected to undo them.</summary>
    Task<ulong> SettledNonceAsync(AccountId account, CancellationToken cancellation);

    /// <summary>An account's newest movements, newest first.</summary>
    Task<IReadOnlyList<Movement>> HistoryAsync(AccountId account, int limit, CancellationToken cancellation);

    /// <summary>Null if the node does not have the payment.</summary>
    Task<Movement?> PaymentAsync(Hash id, CancellationToken cancellation);

    /// <summary>As <see cref="PaymentAsync"/> for each.</summary>
    Task<Movement?[]> PaymentsAsync(IReadOnlyList<Hash> ids, CancellationToken cancellation);

    /// <summary>Null if no block holds the payment.</summary>
    Task<InclusionProof?> ProofAsync(Hash id, CancellationToken cancellation);

    Task<Block?> BlockAsync(long height, CancellationToken cancellation);

    Task<Block?> BlockAsync(Hash hash, CancellationToken cancellation);

    /// <summary>Null if the node has the payment, now or from before; else why it refuses it.</summary>
    Task<Violation?> SubmitAsync(Payment payment, CancellationToken cancellation);

    /// <summary>One result for each payment, in order: null if the node has it.</summary>
    Task<Violation?[]> SubmitAsync(IReadOnlyList<Payment> payments, CancellationToken cancellation);

    /// <summary>Pays from the development account, and returns the confirmed payment's id.</summary>
    Task<Hash> FaucetAsync(AccountId payee, BigInteger units, CancellationToken cancellation);
}

/// <summary>A node's version, its newest block, the work in its chain, and the fee that it suggests.</summary>
internal sealed record NodeStatus(string Version, BlockHeader Tip, BigInteger Work, ulong Fee);

/// <summary>An account as of the newest block, with the nonce and the change of balance that waiting payments lead to.</summary>
internal sealed record AccountReport(AccountState Confirmed, ulong NextNonce, BigInteger PendingChange);

/// <summary>Units that reached an account.</summary>
/// <param name="Id">The payment's id; for new coins, their block's hash.</param>
/// <param name="Payment">Null for new coins: a miner's earnings or a genesis grant.</param>
/// <param name="Payee">Who got them.</param>
/// <param name="Amount">How many.</param>
/// <param name="Inclusion">Null while the payment waits for a block.</param>
internal sealed record Movement(Hash Id, Payment? Payment, AccountId Payee, ulong Amount, Inclusion? Inclusion);

/// <summary>A place in the chain. Later places compare higher; a block's earnings come after all its payments.</summary>
internal readonly record struct Position(long Height, int Index)
{
    public const int Earnings = int.MaxValue;
}

/// <summary>Where a movement lies, its block's time, and how many blocks confirm it, its own included.</summary>
internal sealed record Inclusion(Position Position, long Time, long Confirmations);
