namespace Satchel.Groat.Node;

/// <summary>The pool's share for scryp payments. Their signatures were checked before.</summary>
internal sealed class ScrypPool(LedgerReader reader, Func<long> now)
{
    private readonly List<Payment> _payments = [];

    public int Count => _payments.Count;

    public IEnumerable<Payment> Payments => _payments;

    public Payment? Find(Hash id) => _payments.Find(payment => payment.Id == id);

    public Admission Admit(Payment payment) => Admission.Refused(Rule.UnknownKind, $"{payment.Id} {reader.TipHash} {now()}");

    /// <summary>Adds what fits to a block at this time, after its standard payments, and applies it to the accounts.</summary>
    public void Fill(List<Payment> chosen, AccountChanges accounts, long time) => chosen.AddRange(_payments);

    /// <summary>The tip has moved on by one block.</summary>
    public void Refresh() => _payments.Clear();

    public void Clear() => _payments.Clear();
}
