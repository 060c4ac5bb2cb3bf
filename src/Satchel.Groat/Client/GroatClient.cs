namespace Satchel.Groat;

/// <summary>Plans, submits and tracks payments through a node's gateway.</summary>
internal sealed class GroatClient(Network network, LedgerInfo ledger, IGateway gateway) : IChainClient
{
    private readonly GroatPlanner _planner = new(gateway);
    private readonly GroatTracking _tracking = new(gateway);

    public Network Network => network;

    public LedgerInfo Ledger => ledger;

    /// <summary>For what only Groat has: blocks and proofs.</summary>
    public IGateway Gateway => gateway;

    public async Task<ChainInfo> InfoAsync(CancellationToken cancellation)
    {
        var status = await gateway.StatusAsync(cancellation);
        return new ChainInfo(
            status.Version,
            status.Tip.Height,
            ChainTime.ToDate(status.Tip.Time),
            [
                new("Genesis", gateway.Genesis.Hash.ToString()),
                new("Tip", status.Tip.ComputeHash().ToString()),
                new("Work", $"{status.Work} hashes"),
                new("Reward", Coin.Of(gateway.Genesis.RewardAt(status.Tip.Height + 1)).ToString()),
                new("Fee", Coin.Of(status.Fee).ToString()),
                .. Speeds.Facts(speed => $"{Coin.Of(GroatPlanner.FeeAt(speed, status.Fee))}"),
            ]
        );
    }

    public Task<Asset> TokenAsync(string token, CancellationToken cancellation) => Task.FromException<Asset>(Coin.NoTokens());

    public async Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation)
    {
        Coin.Require(asset);
        var account = await gateway.AccountAsync(AccountId.Parse(address.Text), cancellation);
        return new Balance(Coin.Of(account.Confirmed.Balance), Coin.Of(account.PendingChange));
    }

    public async Task<History> HistoryAsync(Address address, int limit, CancellationToken cancellation) =>
        new([.. (await gateway.HistoryAsync(AccountId.Parse(address.Text), limit, cancellation)).Select(TransferOf)]);

    public async Task<TransactionReport?> FindAsync(string id, IEnumerable<Account> own, CancellationToken cancellation) =>
        await gateway.PaymentAsync(GroatChain.ReadId(id), cancellation) is { Payment: { } payment } movement
            ? new TransactionReport(TransferOf(movement), PaymentExplanation.Of(payment, gateway.Genesis))
            : null;

    public Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
        _planner.PlanAsync(request, inFlight, cancellation);

    public Task<BatchPlan> PlanBatchAsync(
        BatchRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    ) => _planner.PlanBatchAsync(request, inFlight, cancellation);

    public Task<Plan> PlanReplacementAsync(
        Replacement request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    ) => _planner.PlanReplacementAsync(request, inFlight, cancellation);

    public async Task<Submission> SubmitAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        SubmissionOf(await gateway.SubmitAsync(GroatChain.ReadPayment(transaction.Raw), cancellation));

    public async Task<IReadOnlyList<Submission?>> SubmitAllAsync(
        IReadOnlyList<SignedTransaction> transactions,
        CancellationToken cancellation
    )
    {
        try
        {
            List<Payment> payments = [.. transactions.Select(transaction => GroatChain.ReadPayment(transaction.Raw))];
            return [.. (await gateway.SubmitAsync(payments, cancellation)).Select(SubmissionOf)];
        }
        catch (EndpointException)
        {
            // All are in doubt, and are sent again when they are next tracked.
            return [];
        }
    }

    public Task<IReadOnlyList<Standing>> TrackAllAsync(IReadOnlyList<SignedTransaction> transactions, CancellationToken cancellation) =>
        _tracking.TrackAllAsync(transactions, cancellation);

    public async Task<Standing> TrackAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        (await _tracking.TrackAllAsync([transaction], cancellation))[0];

    public async Task<ChainTip> TipAsync(CancellationToken cancellation) =>
        ChainTip.ByDepth((await gateway.StatusAsync(cancellation)).Tip.Height);

    public async Task<IReadOnlyList<BlockCheck>> CheckBlocksAsync(IReadOnlyList<Anchor> anchors, CancellationToken cancellation)
    {
        var tip = await TipAsync(cancellation);
        var (lowest, hashes) = (anchors.Min(anchor => anchor.Height), new Dictionary<long, string>());
        foreach (var height in anchors.Select(anchor => anchor.Height).Where(height => height <= tip.Height).OrderDescending())
        {
            var count = (int)Math.Min(HttpGateway.MaxPage, height - lowest + 1);
            foreach (var header in hashes.ContainsKey(height) ? [] : await gateway.HeadersAsync(height + 1, count, cancellation))
            {
                hashes[header.Height] = header.ComputeHash().ToString();
            }
        }

        return [.. anchors.Select(anchor => tip.Check(anchor, hashes.GetValueOrDefault(anchor.Height), ledger.IsDevelopment))];
    }

    public async Task<string?> FaucetAsync(Address address, Amount amount, CancellationToken cancellation)
    {
        Coin.RequireSendable(amount);
        return (await gateway.FaucetAsync(AccountId.Parse(address.Text), amount.Units, cancellation)).ToString();
    }

    public ValueTask DisposeAsync() => gateway.DisposeAsync();

    private static Submission SubmissionOf(Violation? violation) =>
        violation is null ? Submission.Accepted : Submission.Refused(violation.Code, violation.Message);

    private static Transfer TransferOf(Movement movement) =>
        new(
            movement.Id.ToString(),
            movement.Payment?.Terms.Payer.Address,
            movement.Payee.Address,
            Coin.Of(movement.Amount),
            GroatTracking.StandingOf(movement)
        );
}
