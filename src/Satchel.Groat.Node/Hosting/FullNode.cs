namespace Satchel.Groat.Node;

/// <summary>
/// A node's state behind one lock, for its peers, miner and API to share. Signatures are verified outside the lock, on all cores,
/// and once only. Events are raised outside it too, after the change is on the disk; their handlers must be quick.
/// </summary>
internal sealed class FullNode(IStore store, TimeProvider clock, PoolLimits? limits = null)
{
    private readonly NodeState _state = new(store, clock, limits);
    private readonly Lock _lock = new();
    private readonly TaskCompletionSource<Exception> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public event Action<Verdict>? TipChanged;

    public event Action<IReadOnlyList<Payment>>? PaymentsAdded;

    public Genesis Genesis => _state.Genesis;

    /// <summary>Completes if a block could not be stored. The node cannot go on from there, and must be started again.</summary>
    public Task<Exception> Failure => _failure.Task;

    public T Use<T>(Func<NodeState, T> work)
    {
        lock (_lock)
        {
            return work(_state);
        }
    }

    /// <summary>The same block with its signatures verified, so that adding it is quick. Payments that the pool has are verified already.</summary>
    public Block Prepare(Block block)
    {
        // Verifying is dear, so it is not spent on a block that took no work to make. The ledger checks the target itself.
        if (!block.Hash.IsAtMost(block.Header.Target) || !block.Hash.IsAtMost(Genesis.Settings.Target) || block.Payments.Count == 0)
        {
            return block;
        }

        var prepared = Use(state =>
            state.Reader.Header(block.Hash) is not null ? null
            : state.Pool.Count == 0 ? block
            : new Block(block.Header, [.. block.Payments.Select(payment => state.Pool.Find(payment.Id) ?? payment)])
        );
        if (prepared is not null && BodyRules.CheckMatch(prepared) is null)
        {
            _ = BodyRules.CheckPayments(Genesis, prepared.Payments);
        }

        return prepared ?? block;
    }

    public Verdict Add(Block block)
    {
        var (prepared, returned) = (Prepare(block), new List<Payment>());
        var verdict = Use(state =>
        {
            try
            {
                return Failure.IsCompleted ? throw Failure.Result : state.Add(prepared, returned);
            }
            catch (Exception error)
            {
                _failure.TrySetResult(error);
                throw;
            }
        });
        if (verdict.Fate == Fate.Best)
        {
            TipChanged?.Invoke(verdict);
        }

        Raise(returned);
        return verdict;
    }

    /// <summary>One result for each payment, in order.</summary>
    public Admission[] Submit(IReadOnlyList<Payment> payments)
    {
        var results = Use(state => payments.Select(payment => state.Pool.Find(payment.Id) is null ? null : Admission.Known).ToArray());
        var options = new ParallelOptions { MaxDegreeOfParallelism = payments.Count < 16 ? 1 : Environment.ProcessorCount };
        Parallel.For(0, payments.Count, options, index =>
            results[index] ??= PaymentRules.Check(Genesis, payments[index]) is { } violation ? new Admission(false, violation) : null
        );

        var admissions = Use(state => payments.Select((payment, index) => results[index] ?? state.Pool.Admit(payment)).ToArray());
        Raise([.. payments.Where((_, index) => admissions[index].IsNew)]);
        return admissions;
    }

    private void Raise(List<Payment> added)
    {
        if (added.Count > 0)
        {
            PaymentsAdded?.Invoke(added);
        }
    }
}
