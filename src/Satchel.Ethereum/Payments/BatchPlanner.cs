namespace Satchel.Ethereum;

/// <summary>Plans a list: the account and the price are read once, and then each row is checked as a single payment is.</summary>
internal sealed class BatchPlanner(EthereumNode node, Planner planner, TokenPlanner tokens, Network network)
{
    /// <summary>What geth's pool keeps of one account however full it is (txpool.accountslots).</summary>
    private const int PublicWindow = 16;

    private const int LocalWindow = 1000;

    public async Task<BatchPlan> PlanAsync(BatchRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var (payer, isToken) = (request.From.Address, request.Asset.Token is not null);
        var purse = await planner.PurseAsync(payer, inFlight, cancellation);
        var funds = isToken ? await tokens.FundsAsync(payer, request.Asset, inFlight, cancellation) : (purse.Balance, purse.Reserved);
        Funds.Resolve(NoncePipeline.Total(request), funds.Balance, funds.Reserved, request.Asset.Zero);

        List<string> gap = [];
        var first = Nonces.Choose(
            payer,
            purse.Mined,
            await node.NonceAsync(payer, BlockTag.Pending, cancellation),
            inFlight,
            request.Options,
            gap
        );
        var nonces = NoncePipeline.Number(request, first, inFlight);
        var future = FutureAddresses.Around(payer, first, nonces.LastOrDefault(first));
        var quote = await FeeQuote.ReadAsync(node, cancellation);

        // geth lets a delegated account (EIP-7702) have one pending transaction.
        var window =
            await node.CodeAsync(payer, cancellation) is not [] ? 1
            : network.Kind == NetworkKind.Local ? LocalWindow
            : PublicWindow;
        var rows = await node.Rpc.GatherAsync(request.Rows.Index(), row => NoncePipeline.TryAsync(() => RowAsync(row.Index)), cancellation);
        return NoncePipeline.Join(rows, purse.Balance, purse.Reserved, window);

        async Task<Plan> RowAsync(int row)
        {
            var (payee, amount) = request.Rows[row];
            return isToken
                ? await tokens.PlanAsync(
                    request.From,
                    payee,
                    amount,
                    request.Options,
                    funds.Balance - funds.Reserved,
                    PriceAsync,
                    cancellation
                )
                : await PriceAsync(
                    new Draft(request.From, payee, amount, [], request.Options),
                    await Payees.CheckAsync(node, payer, payee, cancellation)
                );

            async Task<Plan> PriceAsync(Draft draft, List<string> warnings)
            {
                warnings.AddRange(row == 0 ? gap : []);
                warnings.AddRange(await FutureAddresses.CheckAsync(node, draft, nonces[row], network.Coin, inFlight, cancellation, future));
                return await planner.PriceAsync(draft, nonces[row], quote, purse, warnings, cancellation);
            }
        }
    }
}
