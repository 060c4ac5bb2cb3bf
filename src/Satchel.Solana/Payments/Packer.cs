namespace Satchel.Solana;

/// <summary>Puts a list's rows, in order, into as few transactions as hold them, and collects what is wrong with single rows.</summary>
internal sealed class Packer(BatchRequest request)
{
    /// <summary>Few enough that all are signed and sent early in the life of the first one's blockhash.</summary>
    private const int Window = 32;

    private readonly List<(Draft Draft, List<int> Rows)> _packs = [];
    private readonly List<(int Row, string Reason)> _refusals = [];
    private readonly List<(int Row, string Text)> _warnings = [];

    /// <summary>The answer if any row cannot be paid; else null.</summary>
    public BatchPlan? Refused =>
        _refusals.Count == 0 ? null : new BatchPlan([], Window) { Refusals = [.. _refusals.OrderBy(refusal => refusal.Row)] };

    /// <summary>The rows that pass. <paramref name="judge"/> throws to refuse a payee, and asks no node.</summary>
    public List<(int Row, T Payee)> Check<T>(Func<Pubkey, (T Payee, IReadOnlyList<string> Warnings)> judge)
    {
        List<(int, T)> passed = [];
        foreach (var (row, (to, amount)) in request.Rows.Index())
        {
            try
            {
                Payees.CheckAmount(amount);
                var (payee, warnings) = judge(Pubkey.Of(to));
                _warnings.AddRange(warnings.Select(warning => (row, warning)));
                passed.Add((row, payee));
            }
            catch (SatchelException error)
            {
                _refusals.Add((row, error.Message));
            }
        }

        return passed;
    }

    /// <summary>Adds a row to the last transaction if it fits, else to a copy of <paramref name="blank"/>. Each prepares a payee once.</summary>
    public void Add(Draft blank, int row, IReadOnlyList<Instruction> preparation, IReadOnlyList<Instruction> transfers)
    {
        if (_packs is [.., var (last, rows)])
        {
            var isPrepared = rows.Exists(other => request.Rows[other].To == request.Rows[row].To);
            var grown = last with { Instructions = [.. last.Instructions, .. isPrepared ? [] : preparation, .. transfers] };
            if (grown.FitsOneTransaction())
            {
                _packs[^1] = (grown, [.. rows, row]);
                return;
            }
        }

        _packs.Add((blank with { Instructions = [.. preparation, .. transfers] }, [row]));
    }

    /// <summary>For SOL. A payee's rows count together within a transaction, but not across them, since any may land first.</summary>
    public async Task CheckRentAsync(SolanaNode node, IReadOnlyDictionary<Pubkey, AccountInfo?> accounts, CancellationToken cancellation)
    {
        var shares = _packs.SelectMany(pack => pack.Rows.GroupBy(row => Pubkey.Of(request.Rows[row].To))).ToList();
        var spread = shares.CountBy(share => share.Key).ToDictionary();
        foreach (var share in shares)
        {
            try
            {
                var sum = share.Aggregate(request.Asset.Zero, (total, row) => total + request.Rows[row].Amount);
                await Rent.CheckPayeeAsync(node, share.Key, accounts[share.Key], sum, cancellation);
            }
            catch (SatchelException error) when (error.Code == "below-rent")
            {
                var advice = spread[share.Key] > 1 ? " Its other rows go in another transaction, which may land later: merge them." : "";
                _refusals.AddRange(share.Select(row => (row, error.Message + advice)));
            }
        }
    }

    public async Task<BatchPlan> PlanAsync(Planner planner, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        if (Refused is { } refused)
        {
            return refused;
        }

        var plans = await planner.PlanAllAsync(_packs.ConvertAll(pack => pack.Draft), inFlight, cancellation);
        return new BatchPlan([.. plans.Zip(_packs, (plan, pack) => (plan, pack.Rows.Count))], Window) { Warnings = _warnings };
    }
}
