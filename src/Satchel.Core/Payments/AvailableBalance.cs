namespace Satchel.Core;

/// <summary>An account on a chain that numbers its transactions, with what those in flight may still take of one asset.</summary>
/// <param name="owner">The account.</param>
/// <param name="mined">How many of its transactions are in blocks.</param>
/// <param name="balance">Its balance in the very block of that count, so that each transaction is counted in exactly one of them.</param>
/// <param name="inFlight">The journal's unsettled transactions.</param>
internal sealed class AvailableBalance(Address owner, ulong mined, Amount balance, IEnumerable<SignedTransaction> inFlight)
{
    public const string PaysItself = "The payee is the paying account itself: only the fee will leave it.";

    public ulong Mined => mined;

    public Amount Balance => balance;

    public Amount Reserved { get; } = Nonces.Reserved(owner, balance.Asset, mined, inFlight);

    /// <summary>As <see cref="Nonces.Choose"/>. <paramref name="pooled"/> also counts what the node's pool holds.</summary>
    public ulong NextNonce(ulong pooled, PaymentOptions options, List<string> warnings) =>
        Nonces.Choose(owner, mined, pooled, inFlight, options, warnings);

    /// <summary>As <see cref="Funds.Resolve"/>.</summary>
    public Amount Resolve(Amount? asked, Amount fee) => Funds.Resolve(asked, balance, Reserved, fee);

    /// <summary>The least that is left of this asset after a transaction.</summary>
    public Amount After(Effect effect) =>
        balance - Reserved - Part(effect.Fee) - (effect.To == effect.From ? balance.Asset.Zero : Part(effect.Amount));

    /// <summary>The available for a transaction that takes the place of those with this nonce. Refuses once one of them is in a block.</summary>
    public AvailableBalance Replacing(ulong nonce) =>
        nonce < mined
            ? throw SatchelException.Failed(
                "not-replaceable",
                $"It is too late: nonce {nonce} is in a block. See what happened with: satchel pending"
            )
            : new(owner, mined, balance, [.. inFlight.Where(other => !other.Effect.Claims.Contains(Nonces.Claim(owner, nonce)))]);

    private Amount Part(Amount amount) => amount.Asset == balance.Asset ? amount : balance.Asset.Zero;
}
