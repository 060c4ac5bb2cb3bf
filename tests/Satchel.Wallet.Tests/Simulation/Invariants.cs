namespace Satchel.Wallet.Tests;

/// <summary>
/// Holds what Satchel does and says against the real network of a simulation. It notes the first violation and does not throw, since
/// the sender would catch that.
/// </summary>
internal sealed class Invariants(ModelNetwork real)
{
    private readonly Dictionary<string, int> _keysByPayee = [];
    private readonly HashSet<(ModelNetwork, string)> _approved = [];
    private readonly HashSet<string> _givenUp = [];
    private readonly Dictionary<string, Standing> _finals = [];

    public string? Violation { get; private set; }

    /// <summary>The newest word on each signed transaction in the journal of the real network.</summary>
    public Dictionary<string, JournalEntry> Entries { get; } = [];

    /// <summary>Notes one more key, or row of a list, under which a payee is to be paid.</summary>
    public void Owe(string payee) => _keysByPayee[payee] = _keysByPayee.GetValueOrDefault(payee) + 1;

    /// <summary>Notes the user's consent to submit a transaction, or a payment to a payee, on one network.</summary>
    public void Approve(SimulatedProcess process, ModelNetwork network, IEnumerable<string> idsAndPayees)
    {
        foreach (var what in idsAndPayees)
        {
            process.Shown.Add(what);
            _approved.Add((network, what));
        }
    }

    public void Submitting(SimulatedProcess process, ModelNetwork network, ModelTransaction transaction)
    {
        string[] payees = transaction.Payees is [] ? [$"nobody with {transaction.Claim}"] : transaction.Payees;
        if (process.Shown.Contains(transaction.Id) || payees.All(process.Shown.Contains))
        {
            return;
        }

        var wasApproved = _approved.Contains((network, transaction.Id)) || payees.All(payee => _approved.Contains((network, payee)));
        Require(
            wasApproved
                && (process.Settles || payees.All(process.AskedFor.Contains))
                && !(network == real && _givenUp.Contains(transaction.Id)),
            $"Unshown: {process} submitted {transaction}."
        );
    }

    public void Written(JournalEntry entry)
    {
        if (!entry.IsSigned)
        {
            // It has taken the place of any entry with the same bytes.
            Entries.Remove(ModelTransaction.Parse(Convert.FromBase64String(entry.Transaction.Raw)).Id);
            return;
        }

        Entries[entry.Id] = entry;
        _ = entry.Standing.State == PaymentState.Forgotten ? _givenUp.Add(entry.Id) : _givenUp.Remove(entry.Id);
        if (entry.Standing.IsFinal)
        {
            _finals.TryAdd(entry.Id, entry.Standing);
        }

        Check(entry.Id, entry.Standing);
    }

    public void CheckAll()
    {
        foreach (var (payee, keys) in _keysByPayee.Where(owed => real.Best.PaymentsTo(owed.Key) > owed.Value))
        {
            Violation ??= $"Paid twice: {payee} has {keys} key(s), and {real.Best.PaymentsTo(payee)} payments.";
        }

        foreach (var (id, standing) in _finals.Concat(Entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.Standing))))
        {
            Check(id, standing);
        }
    }

    /// <summary>Once faults have stopped and the user has run <c>pending</c>, the journal is the chain's mirror.</summary>
    public void CheckSettled()
    {
        foreach (var (id, entry) in Entries)
        {
            Require(!entry.IsInFlight, $"Unsettled: {id} is still {entry.Standing.State}.");
            Require(!entry.Standing.IsSettled || IsTrue(id, entry.Standing), $"Unsettled: {id} is wrongly left {entry.Standing.State}.");
        }
    }

    public void Require(bool holds, string violation) => Violation ??= holds ? null : violation;

    /// <summary>An outcome that is not final may be wrong, but only if a reorganisation has taken the block that it names.</summary>
    private void Check(string id, Standing standing)
    {
        if (standing.IsSettled && !IsTrue(id, standing))
        {
            var isUndone = !standing.IsFinal && standing.Anchor is { } anchor && real.Best.At(anchor.Height)?.Hash != anchor.Hash;
            Require(isUndone, $"Contradicted: {id} is not {standing.State}{(standing.IsFinal ? ", and that was final" : "")}.");
        }
    }

    private bool IsTrue(string id, Standing standing) =>
        real.Best.Find(id) is var (_, failed)
            ? standing.State == (failed ? PaymentState.Failed : PaymentState.Confirmed)
            : !standing.IsInBlock;
}
