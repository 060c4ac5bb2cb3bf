using NBitcoin;
using Network = Satchel.Core.Network;

namespace Satchel.Bitcoin;

/// <summary>A connection to a backend whose genesis block has been checked.</summary>
internal sealed class BitcoinClient(Network network, IBackend backend, string ledger) : IChainClient
{
    public Network Network => network;

    public string Ledger => ledger;

    public IBackend Backend => backend;

    public static async Task<IChainClient> ConnectAsync(Connection connection, CancellationToken cancellation)
    {
        IBackend backend = connection.RequireEndpoint() switch
        {
            { IsWebSocket: false, Flavour: null } => new CoreBackend(connection),
            { IsWebSocket: false, Flavour: "esplora" } => new EsploraBackend(connection),
            _ => throw SatchelException.BadInput(
                "bad-url",
                "Give a node's RPC as http://user:password@host:port, or Esplora as esplora+https://host/api."
            ),
        };
        try
        {
            var genesis = await backend.GenesisAsync(cancellation);
            connection.RequireIdentity("genesis", genesis);

            // All regtest chains share their genesis, and part at the next block.
            var first = connection.Network.Kind == NetworkKind.Local ? await backend.FirstBlockAsync(cancellation) : null;
            return new BitcoinClient(connection.Network, backend, (first ?? genesis)[^16..]);
        }
        catch
        {
            backend.Dispose();
            throw;
        }
    }

    public async Task<Purse> PurseAsync(Keychain keychain, CancellationToken cancellation) =>
        new(keychain, await backend.SyncAsync(keychain, cancellation));

    public async Task<ChainInfo> InfoAsync(CancellationToken cancellation)
    {
        var (info, rates) = (await backend.InfoAsync(cancellation), await backend.FeeRatesAsync(cancellation));
        Fact[] fees =
        [
            new("Fee estimate", rates.Estimate is { } estimate ? BitcoinOptions.Describe(estimate) : "none"),
            new("Minimum fee", BitcoinOptions.Describe(rates.Minimum)),
        ];
        return info with { Facts = [.. info.Facts, .. fees] };
    }

    public Task<Asset> TokenAsync(string token, CancellationToken cancellation) =>
        throw SatchelException.BadInput("unsupported", $"{network} has no tokens. Leave out --token, or check the network (-n).");

    public Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation) =>
        BalanceAsync(new Keychain(network, address), cancellation);

    public Task<Balance> BalanceAsync(Account account, Asset asset, CancellationToken cancellation) =>
        BalanceAsync(new Keychain(network, account), cancellation);

    public async Task<History> HistoryAsync(Address address, int limit, CancellationToken cancellation) =>
        (await PurseAsync(new Keychain(network, address), cancellation)).HistoryOf(address, limit);

    public async Task<History> HistoryAsync(Account account, int limit, CancellationToken cancellation) =>
        (await PurseAsync(new Keychain(network, account), cancellation)).HistoryOf(account.Address, limit);

    public async Task<Account> NextUnusedAsync(Account account, CancellationToken cancellation) =>
        (await PurseAsync(new Keychain(network, account), cancellation)).NextUnused(Branch.Receive).Account!;

    public async Task<TransactionReport?> FindAsync(string id, CancellationToken cancellation)
    {
        if (await backend.FindAsync(uint256.Parse(id), cancellation) is not { } seen)
        {
            return null;
        }

        var effect = seen.Transaction.EffectOf(network);
        var standing = await StandingOfAsync(seen, cancellation);
        return new TransactionReport(
            new Transfer(id, null, effect.To, effect.Amount, standing),
            TransactionExplanation.Explain(seen.Transaction.ToBytes(), network)
        );
    }

    public async Task<Spending> DraftAsync(
        PaymentRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    ) =>
        (await PlannerAsync(request.From, inFlight, request.Options, cancellation)).Pay([
            (Destination.Parse(network, request.To.Text), request.Amount),
        ]);

    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
        (await DraftAsync(request, inFlight, cancellation)).Plan;

    public async Task<BatchPlan> PlanBatchAsync(
        BatchRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var payees = request.Rows.Select(row => (To: Destination.Parse(network, row.To.Text), Amount: (Amount?)row.Amount)).ToList();
        List<(int, string)> refusals =
        [
            .. from row in payees.Index()
            let objection = Planner.ObjectionTo(network, row.Item.To, row.Item.Amount)
            where objection is not null
            select (row.Index, objection.Message),
        ];
        return refusals.Count > 0
            ? new BatchPlan([], 1) { Refusals = refusals }
            : new BatchPlan(
                [((await PlannerAsync(request.From, inFlight, request.Options, cancellation)).Pay(payees).Plan, payees.Count)],
                1
            );
    }

    public async Task<Plan> PlanReplacementAsync(
        Replacement request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    ) => (await PlannerAsync(request.Payer, inFlight, request.Options, cancellation)).Replace(request.Versions, request.Cancel).Plan;

    public SignedTransaction Sign(Plan plan, IKeySource keys) => Spending.Sign(plan, network, keys);

    public Task<Submission> SubmitAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        backend.SubmitAsync(transaction.Decode(), cancellation);

    public async Task<Standing> TrackAsync(SignedTransaction transaction, CancellationToken cancellation)
    {
        var ours = transaction.Decode();
        var since = long.TryParse(transaction.Notes.GetValueOrDefault(Spending.PlannedAt), out var height) ? height : (long?)null;
        if (await backend.FateAsync(ours, since, cancellation) is not { } seen)
        {
            return await OrphanedAsync(transaction, since, cancellation) ?? new Standing(PaymentState.Unknown);
        }

        // A miner can change a legacy signature's bytes, and so the id, and the payment is made all the same.
        var isSame =
            seen.Transaction.Inputs.Select(input => input.PrevOut).SequenceEqual(ours.Inputs.Select(input => input.PrevOut))
            && seen.Transaction.Outputs.Select(output => (output.Value, output.ScriptPubKey))
                .SequenceEqual(ours.Outputs.Select(output => (output.Value, output.ScriptPubKey)));
        var actual = seen.Transaction.GetHash().ToString();
        if (!isSame)
        {
            return new Standing(PaymentState.Dropped) { Reason = $"Its coins were spent by {actual} in block {seen.Height}." };
        }

        var standing = await StandingOfAsync(
            transaction.Effect.Fee.IsZero ? seen : seen with { Fee = (long)transaction.Effect.Fee.Units },
            cancellation
        );
        return actual == transaction.Id ? standing : standing with { Reason = $"It was mined under another id: {actual}." };
    }

    public async Task<string?> FaucetAsync(Address address, Amount amount, CancellationToken cancellation) =>
        network.Kind != NetworkKind.Local || backend is not CoreBackend node
            ? throw SatchelException.BadInput("no-faucet", "Satchel's faucet mines blocks, so it needs the RPC of a node in regtest.")
        : amount.Units > RawTransaction.MaxValue ? throw SatchelException.BadInput("bad-amount", $"{amount} is more than will ever exist.")
        : await node.FaucetAsync(address, (long)amount.Units, cancellation);

    public ValueTask DisposeAsync()
    {
        backend.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<Balance> BalanceAsync(Keychain keychain, CancellationToken cancellation)
    {
        var purse = await PurseAsync(keychain, cancellation);
        return new Balance(network.Coin.FromUnits(purse.Confirmed), network.Coin.FromUnits(purse.Pending));
    }

    // Here a changed id is enough, however alike the rival is: the payment names its coins by that id.
    private async Task<Standing?> OrphanedAsync(SignedTransaction transaction, long? since, CancellationToken cancellation)
    {
        foreach (var ancestor in Ancestry.In(transaction))
        {
            if (
                await backend.FateAsync(ancestor, since, cancellation) is { Height: { } height, Transaction: var spender }
                && spender.GetHash() != ancestor.GetHash()
            )
            {
                return new Standing(PaymentState.Dropped)
                {
                    Reason = $"It builds on {ancestor.GetHash()}, which was replaced by {spender.GetHash()} in block {height}.",
                };
            }
        }

        return null;
    }

    private async Task<Standing> StandingOfAsync(Sighting seen, CancellationToken cancellation) =>
        seen.StandingOf(seen.Height is null ? 0 : (await backend.InfoAsync(cancellation)).Height, network.Coin);

    private async Task<Planner> PlannerAsync(
        Account payer,
        IReadOnlyList<SignedTransaction> inFlight,
        PaymentOptions options,
        CancellationToken cancellation
    ) =>
        new(
            payer,
            await PurseAsync(new Keychain(network, payer), cancellation),
            await backend.FeeRatesAsync(cancellation),
            inFlight,
            options
        );
}
