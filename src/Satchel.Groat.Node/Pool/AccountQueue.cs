namespace Satchel.Groat.Node;

/// <summary>A pooled payment, with the height and the order of its arrival.</summary>
internal sealed record Pooled(Payment Payment, ulong Nonce, long Height, long Arrival)
{
    public UInt128 Cost => (UInt128)Payment.Terms.Amount + Payment.Fee;
}

/// <summary>One payer's pooled payments by nonce. Those up to the first gap are ready for a block, and the rest wait.</summary>
internal sealed class AccountQueue(AccountId payer, AccountState state)
{
    private readonly SortedSet<Pooled> _byNonce = new(Comparer<Pooled>.Create((a, b) => a.Nonce.CompareTo(b.Nonce)));

    public AccountId Payer => payer;

    /// <summary>The payer as of the tip.</summary>
    public AccountState State { get; private set; } = state;

    /// <summary>The first nonce that is in neither a block nor this queue.</summary>
    public ulong Next { get; private set; } = state.Nonce;

    /// <summary>What all its payments take together.</summary>
    public UInt128 Cost { get; private set; }

    public IReadOnlyCollection<Pooled> All => _byNonce;

    public int Waiting => _byNonce.Count - (int)(Next - State.Nonce);

    public Pooled? First => _byNonce.Min;

    public Pooled? Last => _byNonce.Max;

    public Pooled? At(ulong nonce) => _byNonce.TryGetValue(new Pooled(null!, nonce, 0, 0), out var pooled) ? pooled : null;

    public void Add(Pooled pooled)
    {
        _byNonce.Add(pooled);
        Cost += pooled.Cost;
        Advance();
    }

    public void Remove(Pooled pooled)
    {
        _byNonce.Remove(pooled);
        Cost -= pooled.Cost;
        Next = pooled.Nonce >= State.Nonce ? Math.Min(Next, pooled.Nonce) : Next;
    }

    public void Replace(Pooled old, Pooled better)
    {
        _byNonce.Remove(old);
        _byNonce.Add(better);
        Cost = Cost - old.Cost + better.Cost;
    }

    /// <summary>Takes a later state of the payer. The payments whose nonces it has used must be removed next.</summary>
    public void MoveTo(AccountState later)
    {
        (State, Next) = (later, Math.Max(Next, later.Nonce));
        Advance();
    }

    private void Advance()
    {
        while (At(Next) is not null)
        {
            Next++;
        }
    }
}
