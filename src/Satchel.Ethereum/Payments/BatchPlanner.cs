namespace Satchel.Ethereum;

/// <summary>Plans a list: the account and the price are read once, and then each row is checked as a single payment is.</summary>
internal sealed class BatchPlanner(EthereumNode node, Planner planner, TokenPlanner tokens, Network network)
{
    private const int LocalWindow = 1000;

    public async Task<BatchPlan> PlanAsync(BatchRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var (payer, isToken) = (request.From.Address, request.Asset.Token is not null);
        var available = await planner.FundsAsync(payer, inFlight, cancellation);
        var coins = available.Coins;
        var funds = isToken ? await tokens.FundsAsync(payer, request.Asset, inFlight, cancellation) : coins;
        funds.Resolve(NoncePipeline.Total(request), request.Asset.Zero);

        List<string> gap = [];
        var first = coins.NextNonce(await node.PooledNonceAsync(payer, coins.Mined, cancellation), request.Options, gap);
        var nonces = NoncePipeline.Number(request, first, inFlight);
        var future = FutureAddresses.Around(payer, first, nonces.LastOrDefault(first));
        var quote = await planner.QuoteAsync(cancellation);
        var window = await planner.WindowAsync(payer, cancellation);
        var rows = await node.Rpc.GatherAsync(request.Rows.Index(), row => NoncePipeline.TryAsync(() => RowAsync(row.Index)), cancellation);
        return NoncePipeline.Join(
            rows,
            coins.Balance,
            coins.Reserved,
            window > 1 && network.Kind == NetworkKind.Local ? LocalWindow : window
        );

        async Task<Plan> RowAsync(int row)
        {
            var (payee, amount) = request.Rows[row];
            return isToken
                ? await tokens.PlanAsync(request.From, payee, amount, request.Options, funds, PriceAsync, cancellation)
                : await PriceAsync(
                    new Draft(request.From, payee, amount, [], request.Options),
                    await Payees.CheckAsync(node, payer, payee, cancellation)
                );

            async Task<Plan> PriceAsync(Draft draft, List<string> warnings)
            {
                warnings.AddRange(row == 0 ? gap : []);
                warnings.AddRange(await FutureAddresses.CheckAsync(node, draft, nonces[row], network.Coin, inFlight, cancellation, future));
                return await planner.PriceAsync(draft, nonces[row], quote, available, warnings, cancellation);
            }
        }
    }
}
