namespace Satchel.Solana;

/// <summary>What a transaction is to do. The planner adds the compute budget, and the options' memo before the last instruction.</summary>
/// <param name="From">Pays the fee, and is the only signer.</param>
/// <param name="Instructions">The work.</param>
/// <param name="Options">May hold a memo, or allow a high fee.</param>
internal sealed record Draft(Account From, IReadOnlyList<Instruction> Instructions, PaymentOptions Options)
{
    /// <summary>For <c>max</c>: who gets all the SOL that is left, in one more transfer. No instruction may create a token account.</summary>
    public Pubkey? RestTo { get; init; }

    /// <summary>What the payer has free of the token that is sent. Its asset gives the token its symbol.</summary>
    public Amount? TokenBalance { get; init; }

    /// <summary>The owners of the token accounts that are paid. One that is neither here nor created counts as the payee itself.</summary>
    public IReadOnlyDictionary<Pubkey, Pubkey> Owners { get; init; } = new Dictionary<Pubkey, Pubkey>();

    public IReadOnlyList<Fact> Facts { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Pubkey Payer => new(From.PublicKey.Span);
}
