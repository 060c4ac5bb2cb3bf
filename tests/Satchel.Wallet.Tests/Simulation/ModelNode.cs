namespace Satchel.Wallet.Tests;

/// <summary>What one process is connected to. It keeps to <see cref="IChainClient"/>'s contract, and fails in every way that this allows.</summary>
internal sealed class ModelNode : IChainClient
{
    private readonly Simulation _simulation;
    private readonly SimulatedProcess _process;
    private readonly ModelNetwork _served;
    private readonly LedgerInfo _ledger;
    private readonly int _lag;
    private readonly bool _lacksHistory;

    public ModelNode(Simulation simulation, SimulatedProcess process, Site site)
    {
        (_simulation, _process, _served) = (simulation, process, site.Served);
        var connection = new Connection(ModelChain.Main, Endpoint.Parse($"http://{site.Name}.invalid"), "");
        (Network, _ledger) = connection.Identify("1", isDevelopment: site.AdmitsFork);
        (_lag, _lacksHistory) = (simulation.Faults(4) ? simulation.Random.Next(1, 8) : 0, simulation.Faults(6));
    }

    public Network Network { get; }

    LedgerInfo IChainClient.Ledger => _ledger;

    /// <summary>Behind a balancer, each request may meet another node.</summary>
    private ModelBranch View => _served.Best.At(Math.Max(0, _served.Best.Height - _simulation.Random.Next(_lag + 1)))!;

    Task<Plan> IChainClient.PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
        AskAsync(() => Plan(View, [request.To.Text], [.. inFlight.Select(Decode)]).Plan);

    Task<BatchPlan> IChainClient.PlanBatchAsync(
        BatchRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    ) =>
        AskAsync(() =>
        {
            var (view, taken) = (View, inFlight.Select(Decode).ToList());
            foreach (var payees in request.Rows.Select(row => row.To.Text).Chunk(view.Kind == ChainKind.Nonces ? 1 : 2))
            {
                taken.Add(Plan(view, payees, taken));
            }

            return new BatchPlan([.. taken.Skip(inFlight.Count).Select(planned => (planned.Plan, planned.Payees.Length))], Window: 2);
        });

    Task<Plan> IChainClient.PlanReplacementAsync(
        Replacement request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    ) =>
        AskAsync(() =>
        {
            var last = Decode(request.Versions[^1]);
            return new ModelTransaction(request.Cancel ? [] : last.Payees, last.Claim, last.Fee + 1, 0).Plan;
        });

    async Task<Plan> IChainClient.RenewAsync(Plan plan, CancellationToken cancellation) =>
        _served.Best.Kind == ChainKind.Expiry ? await AskAsync(() => Plan(View, ModelTransaction.Parse(plan.Bytes).Payees, []).Plan) : plan;

    Task<Submission> IChainClient.SubmitAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        AskAsync(() =>
        {
            var sent = Decode(transaction);
            _simulation.Invariants.Submitting(_process, _served, sent);
            var objection =
                _lacksHistory && _served.Best.Find(sent.Id) is not null ? "already used"
                : _simulation.Faults(10) && !_served.Pool.Exists(pooled => pooled.Id == sent.Id) ? "fee too low"
                : _served.Submit(sent);
            _simulation.Note($"{_process} submits {sent}: {objection ?? "accepted"}");
            return objection is null ? Submission.Accepted : Submission.Refused("refused", objection);
        });

    Task<Standing> IChainClient.TrackAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        AskAsync(() => Track(View, Decode(transaction)));

    Task<IReadOnlyList<Standing>> IChainClient.TrackAllAsync(
        IReadOnlyList<SignedTransaction> transactions,
        CancellationToken cancellation
    ) => AskAsync<IReadOnlyList<Standing>>(() => [.. transactions.Select(transaction => Track(View, Decode(transaction)))]);

    Task<ChainTip> IChainClient.TipAsync(CancellationToken cancellation) => AskAsync(() => View.Tip);

    Task<IReadOnlyList<BlockCheck>> IChainClient.CheckBlocksAsync(IReadOnlyList<Anchor> anchors, CancellationToken cancellation) =>
        AskAsync<IReadOnlyList<BlockCheck>>(() =>
        {
            var view = View;
            return [.. anchors.Select(anchor => view.Tip.Check(anchor, view.At(anchor.Height)?.Hash, isOnlyNode: false))];
        });

    Task<TransactionReport?> IChainClient.FindAsync(string id, IEnumerable<Account> own, CancellationToken cancellation) =>
        AskAsync<TransactionReport?>(() => null);

    Task<History> IChainClient.HistoryAsync(Address address, int limit, CancellationToken cancellation) => AskAsync(() => new History([]));

    public Task<ChainInfo> InfoAsync(CancellationToken cancellation) => throw new NotSupportedException();

    public Task<Asset> TokenAsync(string token, CancellationToken cancellation) => throw new NotSupportedException();

    public Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation) => throw new NotSupportedException();

    public Task<string?> FaucetAsync(Address address, Amount amount, CancellationToken cancellation) => throw new NotSupportedException();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static ModelTransaction Decode(SignedTransaction transaction) => ModelTransaction.Parse(transaction.Raw);

    /// <summary>Takes the lowest nonce or the oldest coin that nothing in flight claims. It spends its own change if it must.</summary>
    private static ModelTransaction Plan(ModelBranch view, string[] payees, List<ModelTransaction> inFlight)
    {
        if (view.Kind == ChainKind.Expiry)
        {
            return new ModelTransaction(payees, "", 1, view.Height + ModelBranch.Lifetime);
        }

        var claims =
            view.Kind == ChainKind.Nonces
                ? Enumerable.Range(view.Mined.Count, inFlight.Count + 1).Select(nonce => $"{nonce}")
                : view.Coins.Concat(inFlight.Where(parent => view.UserOf(parent.Claim) is null).Select(parent => parent.Id));
        var free = claims.FirstOrDefault(claim => !inFlight.Exists(other => other.Claim == claim));
        return new ModelTransaction(payees, free ?? throw SatchelException.Failed("insufficient-funds", "No coin is free."), 1, 0);
    }

    private Standing Track(ModelBranch view, ModelTransaction transaction)
    {
        var unknown = new Standing(PaymentState.Unknown);
        if (view.Find(transaction.Id) is var (block, failed))
        {
            var confirmations = view.Height - block.Height + 1;
            return _lacksHistory && confirmations > 1
                ? unknown
                : new Standing(failed ? PaymentState.Failed : PaymentState.Confirmed)
                {
                    Height = block.Height,
                    Confirmations = confirmations,
                    Anchor = block,
                };
        }

        if (!_lacksHistory && RivalOf(view, transaction) is { } proof)
        {
            return new Standing(PaymentState.Dropped) { Anchor = proof };
        }

        if (!_lacksHistory && view.Kind == ChainKind.Expiry && view.Tip.FinalHeight >= transaction.LastHeight)
        {
            return new Standing(PaymentState.Dropped) { IsFinal = true, HasExpired = true };
        }

        return _served.Pool.Exists(pooled => pooled.Id == transaction.Id) ? new Standing(PaymentState.Pending) : unknown;
    }

    /// <summary>The block in which another took its claim, or that of a transaction whose change it spends.</summary>
    private Anchor? RivalOf(ModelBranch view, ModelTransaction transaction) =>
        view.UserOf(transaction.Claim) is var (id, block) ? (id == transaction.Id ? null : block)
        : view.Kind == ChainKind.Coins && _simulation.Signed.GetValueOrDefault(transaction.Claim) is { } parent ? RivalOf(view, parent)
        : null;

    /// <summary>A request takes time each way, and either way can be lost.</summary>
    private async Task<T> AskAsync<T>(Func<T> answer)
    {
        await TravelAsync();
        var answered = answer();
        await TravelAsync();
        return answered;

        async Task TravelAsync()
        {
            _process.Step();
            await _process.SleepAsync(_simulation.Faults(40) ? 6_000 : _simulation.Random.Next(20, 300));
            if (_simulation.Faults(20))
            {
                throw new EndpointException("timeout", "No answer came.");
            }
        }
    }
}

/// <summary>An endpoint that a user may name.</summary>
/// <param name="Name">Its host.</param>
/// <param name="Served">The real network, or a copy with the same identity.</param>
/// <param name="AdmitsFork">Whether it says that it is a development node.</param>
internal sealed record Site(string Name, ModelNetwork Served, bool AdmitsFork);
