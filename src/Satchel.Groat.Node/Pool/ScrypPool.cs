namespace Satchel.Groat.Node;

/// <summary>
/// The pool's share for scryp payments, oldest first. Each payer's are covered by its confirmed balance; standard payments draw on
/// the same balance, and come first when a block is filled. Their signatures were checked before.
/// </summary>
internal sealed class ScrypPool(LedgerReader reader, Func<long> now)
{
    /// <summary>They pay no fee to rank them by, so a full pool turns newcomers away and evicts nothing.</summary>
    public const int MaxPayments = 8 * ScrypRules.MaxPerBlock;

    /// <summary>A block's worth, so that all of an undone block's payments can come back.</summary>
    public const int MaxPerPayer = ScrypRules.MaxPerBlock;

    private readonly Dictionary<Hash, Payment> _byId = [];
    private readonly Dictionary<AccountId, (int Count, ulong Amount)> _promised = [];

    // Two payments compare as equal when only one of them can ever confirm.
    private readonly SortedSet<Payment> _byTime = new(
        Comparer<Payment>.Create(
            (a, b) =>
                a.Terms.Time != b.Terms.Time ? a.Terms.Time.CompareTo(b.Terms.Time) : a.Terms.PayerKey.SequenceCompareTo(b.Terms.PayerKey)
        )
    );

    public int Count => _byId.Count;

    public IEnumerable<Payment> Payments => _byTime;

    public Payment? Find(Hash id) => _byId.GetValueOrDefault(id);

    public Admission Admit(Payment payment)
    {
        var time = now();
        while (_byTime.Min is { } oldest && oldest.Terms.Time < time - ScrypRules.Window)
        {
            Remove(oldest);
        }

        if (_byId.ContainsKey(payment.Id) || reader.PositionOf(payment.Id) is not null)
        {
            return Admission.Known;
        }

        if (Refusal(payment, time) is { } violation)
        {
            return new Admission(false, violation);
        }

        var (count, amount) = _promised.GetValueOrDefault(payment.Terms.Payer);
        _promised[payment.Terms.Payer] = (count + 1, amount + payment.Terms.Amount);
        _byId.Add(payment.Id, payment);
        _byTime.Add(payment);
        return Admission.New;
    }

    /// <summary>Adds what fits to a block at this time, after its standard payments, and applies it to the accounts.</summary>
    public void Fill(List<Payment> chosen, AccountChanges accounts, long time)
    {
        var full = Math.Min(Block.MaxPayments, chosen.Count + ScrypRules.MaxPerBlock);
        var held = new HashSet<AccountId>();
        foreach (var payment in _byTime.Where(payment => ScrypRules.IsTimely(payment.Terms, time)).TakeWhile(_ => chosen.Count < full))
        {
            // Confirming a payer's later payment would rule out an earlier one that the next block might afford.
            if (!held.Contains(payment.Terms.Payer) && StateRules.Apply(payment.Terms, accounts) is null)
            {
                chosen.Add(payment);
            }
            else
            {
                held.Add(payment.Terms.Payer);
            }
        }
    }

    /// <summary>The tip has moved on by one block: forgets what is confirmed, overtaken, expired or no longer covered.</summary>
    public void Refresh()
    {
        var (payers, earliest) = (new AccountChanges(reader.Account), now() - ScrypRules.Window);
        foreach (var payment in _byTime.ToList())
        {
            var (terms, payer) = (payment.Terms, payers[payment.Terms.Payer]);
            if (terms.Time < earliest || terms.Time <= payer.ScrypTime || terms.Amount > payer.Balance)
            {
                Remove(payment);
            }
            else
            {
                payers[terms.Payer] = payer with { Balance = payer.Balance - terms.Amount };
            }
        }
    }

    public void Clear()
    {
        _byId.Clear();
        _byTime.Clear();
        _promised.Clear();
    }

    private Violation? Refusal(Payment payment, long time)
    {
        var terms = payment.Terms;
        var (payer, promised) = (reader.Account(terms.Payer), _promised.GetValueOrDefault(terms.Payer));
        return ScrypRules.CheckWindow(terms, time)
            ?? ScrypRules.CheckOrder(terms, payer)
            ?? terms switch
            {
                { Amount: 0 } => new(Policy.EmptyPayment, "A scryp payment with no amount is not relayed."),
                _ when _byTime.Contains(payment) => new(
                    Rule.ScrypTimeUsed,
                    $"A pooled payment of {terms.Payer} has the time {terms.Time} ms."
                ),
                _ when promised.Amount + terms.Amount > payer.Balance => new(
                    Rule.InsufficientFunds,
                    $"The payment needs {Coin.Of(terms.Amount)}, and {terms.Payer} holds {Coin.Of(payer.Balance)}, "
                        + $"of which pooled scryp payments take {Coin.Of(promised.Amount)}."
                ),
                _ when promised.Count >= MaxPerPayer => new(
                    Policy.TooManyWaiting,
                    $"{MaxPerPayer:N0} scryp payments of {terms.Payer} are pooled already. Wait for a block."
                ),
                _ when Count >= MaxPayments => new(Policy.PoolFull, "The pool's share for scryp payments is full. Wait for a block."),
                _ => null,
            };
    }

    private void Remove(Payment payment)
    {
        _byId.Remove(payment.Id);
        _byTime.Remove(payment);
        if (_promised.Remove(payment.Terms.Payer, out var promised) && promised.Count > 1)
        {
            _promised.Add(payment.Terms.Payer, (promised.Count - 1, promised.Amount - payment.Terms.Amount));
        }
    }
}
