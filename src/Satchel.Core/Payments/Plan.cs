namespace Satchel.Core;

/// <summary>What a transaction does with funds. A chain fills this in by decoding the transaction's bytes, never from the request.</summary>
/// <param name="From">The payer.</param>
/// <param name="To">The payee or the contract called; null when a contract is created.</param>
/// <param name="Amount">What the payee gets.</param>
/// <param name="Fee">The most that it can cost in fees.</param>
/// <param name="Claims">
/// What it uses up, each a nonce or coin named so that it is unique on its chain. Of two transactions that share a
/// claim, at most one can confirm.
/// </param>
public sealed record Effect(Address From, Address? To, Amount Amount, Amount Fee, IReadOnlyList<string> Claims)
{
    internal bool ConflictsWith(Effect other) => Claims.Intersect(other.Claims).Any();
}

/// <summary>A transaction that lacks only its signature.</summary>
/// <param name="Account">The account that is to sign.</param>
/// <param name="Bytes">The bytes that <see cref="IChainClient.Sign"/> signs.</param>
/// <param name="Effect">What those bytes do.</param>
/// <param name="Explanation">Those bytes, field by field.</param>
/// <param name="BalanceAfter">The least that the payer keeps of the asset sent.</param>
public sealed record Plan(Account Account, ReadOnlyMemory<byte> Bytes, Effect Effect, Explanation Explanation, Amount BalanceAfter)
{
    /// <summary>Further lines for the confirmation, such as the nonce or the change.</summary>
    public IReadOnlyList<Fact> Facts { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What it deposits in the accounts that it opens, on top of the fee. Null on a chain that takes no deposit.</summary>
    internal Amount? Rent { get; init; }

    /// <summary>What stands for the payee where the effect has none.</summary>
    internal string Payees { get; init; } = "(a new contract)";

    /// <summary>What tracking will need and the bytes do not hold, such as the height at planning. It is kept in the journal.</summary>
    internal IReadOnlyDictionary<string, string> Notes { get; init; } = new Dictionary<string, string>();
}

/// <summary>A signed transaction: all that the journal needs to send it again and to find out what became of it.</summary>
/// <param name="Id">Its id, known before it is sent.</param>
/// <param name="Raw">Its bytes in the text form that the chain's nodes take.</param>
/// <param name="Effect">What it does.</param>
public sealed record SignedTransaction(string Id, string Raw, Effect Effect)
{
    /// <summary>The plan's <see cref="Plan.Notes"/>; empty for a transaction that was signed elsewhere.</summary>
    internal IReadOnlyDictionary<string, string> Notes { get; init; } = new Dictionary<string, string>();
}
