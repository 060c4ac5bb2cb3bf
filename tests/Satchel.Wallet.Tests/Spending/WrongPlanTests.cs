namespace Satchel.Wallet.Tests;

public sealed class WrongPlanTests
{
    [Fact]
    public async Task AListWhoseBytesHaveTheRightTotalAndTheWrongRowsIsNotSigned()
    {
        // On Solana one transaction pays several rows.
        using var svm = await LiteSvm.StartAsync();
        using var shelf = new Shelf();
        using var folder = new TempFolder();
        var (home, network) = (new Home(folder.Path), Shelf.On("solana-local"));
        var accounts = Enumerable.Range(0, 3).Select(index => shelf.Alice.AccountOf(network, null, index, Shelf.Password)).ToList();
        var payer = accounts[0];
        await svm.AirdropAsync(payer.Address.Text, 5_000_000_000);
        await using var real = await network.Chain.ConnectAsync(home.ConnectionTo(network, svm.Url), Ct);
        var client = new SwappingClient(real);
        PaymentRow[] rows =
        [
            .. Enumerable.Range(1, 2).Select(row => new PaymentRow(row, accounts[row].Address, Amount.Parse($"{row}", network.Coin), null)),
        ];
        var intent = BatchIntent.Of(client, payer, new PaymentList(rows, []), PaymentOptions.None);
        var options = new SendOptions(new Yes(), () => new KeySigner(shelf.Alice.Unlock(Shelf.Password())));

        await RefusedAsync("wrong-plan", () => new Payments(home, client).SendAsync(intent, options, Ct));

        Assert.Equal(5_000_000_000UL, await svm.BalanceAsync(payer.Address.Text));
    }

    /// <summary>A chain whose planner gives each amount to another row's payee.</summary>
    private sealed class SwappingClient(IChainClient real) : IChainClient
    {
        public Network Network => real.Network;

        public LedgerInfo Ledger => real.Ledger;

        public Task<BatchPlan> PlanBatchAsync(
            BatchRequest request,
            IReadOnlyList<SignedTransaction> inFlight,
            CancellationToken cancellation
        ) =>
            real.PlanBatchAsync(
                request with
                {
                    Rows = [.. request.Rows.Zip(request.Rows.Reverse(), (row, other) => (other.To, row.Amount))],
                },
                inFlight,
                cancellation
            );

        public Task<Submission> SubmitAsync(SignedTransaction transaction, CancellationToken cancellation) =>
            real.SubmitAsync(transaction, cancellation);

        public Task<Standing> TrackAsync(SignedTransaction transaction, CancellationToken cancellation) =>
            real.TrackAsync(transaction, cancellation);

        public Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public Task<ChainTip> TipAsync(CancellationToken cancellation) => throw new NotSupportedException();

        public Task<IReadOnlyList<BlockCheck>> CheckBlocksAsync(IReadOnlyList<Anchor> anchors, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public Task<TransactionReport?> FindAsync(string id, IEnumerable<Account> own, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public Task<History> HistoryAsync(Address address, int limit, CancellationToken cancellation) => throw new NotSupportedException();

        public Task<ChainInfo> InfoAsync(CancellationToken cancellation) => throw new NotSupportedException();

        public Task<Asset> TokenAsync(string token, CancellationToken cancellation) => throw new NotSupportedException();

        public Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public Task<string?> FaucetAsync(Address address, Amount amount, CancellationToken cancellation) =>
            throw new NotSupportedException();

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }

    private sealed class Yes : ISendPrompt
    {
        public bool AsksAPerson => false;

        public Task<bool> ApproveAsync(Proposal proposal, CancellationToken cancellation) => Task.FromResult(true);
    }
}
