using Satchel.Ethereum;

namespace Satchel.Wallet;

/// <summary>What recovering the coins at a future contract address takes.</summary>
/// <param name="Balance">What is there.</param>
/// <param name="Gap">The nonces to use up first.</param>
/// <param name="GapCost">The most that those can cost.</param>
/// <param name="DeploymentCost">The most that the deployment can cost.</param>
/// <param name="Warnings">What else the user must know.</param>
internal sealed record ReclaimQuote(
    Amount Balance,
    IReadOnlyList<ulong> Gap,
    Amount GapCost,
    Amount DeploymentCost,
    IReadOnlyList<string> Warnings
);

/// <summary>Recovers coins from the contract address of one of an account's nonces, by deploying code there that hands them back.</summary>
internal sealed class Reclaim(EthereumClient client, Payments payments, Account account, ulong nonce, PaymentOptions options)
{
    /// <summary>CALLER, SELFDESTRUCT. Run as it is created, a contract can still destroy itself whole (EIP-6780).</summary>
    private static readonly byte[] ReturnAll = [0x33, 0xFF];

    public Account Account => account;

    public ulong Nonce => nonce;

    public Address Address { get; } = ContractAddress.Create(account.Address, nonce);

    public NonceFiller Filler { get; } = new(client, payments, account, options);

    private string Intent => $"reclaim {Address}";

    private Draft Deployment => new(account, null, client.Network.Coin.Zero, ReturnAll, options.With(PaymentOption.Nonce, $"{nonce}"));

    /// <summary>Looks for the address among the accounts' nonces, as far as <see cref="NonceReport.MaxGap"/> before and after each one's next.</summary>
    public static async Task<Reclaim> FindAsync(
        EthereumClient client,
        Payments payments,
        IEnumerable<Account> accounts,
        Address address,
        PaymentOptions options,
        CancellationToken cancellation
    )
    {
        foreach (var account in accounts)
        {
            var next = await client.Node.NonceAsync(account.Address, BlockTag.Latest, cancellation);
            var first = next - Math.Min(next, NonceReport.MaxGap);
            if (
                ContractAddress.FindNonce(account.Address, address, first, (long)(next - first) + NonceReport.MaxGap + 1, cancellation) is
                { } nonce
            )
            {
                return new Reclaim(client, payments, account, nonce, options);
            }
        }

        throw SatchelException.Failed(
            "not-found",
            $"{address} is not a contract address of this wallet within {NonceReport.MaxGap:N0} nonces of an account's next. "
                + "Check -w, --scheme and --index; 'satchel eth contract-address DEPLOYER --find ADDRESS' searches further."
        );
    }

    /// <summary>An earlier run's deployment, if its outcome is open or was never seen.</summary>
    public async Task<JournalEntry?> EarlierAsync(CancellationToken cancellation) =>
        (await payments.EntriesAsync(entry => entry.Intent == Intent, cancellation)).FindLast(entry =>
            entry.IsInFlight || (entry.IsInBlock && !entry.Told)
        );

    public async Task<ReclaimQuote> QuoteAsync(CancellationToken cancellation)
    {
        var coin = client.Network.Coin;
        var report = await NonceReport.ReadAsync(client, payments, account.Address, cancellation);
        var balance = coin.FromUnits(await client.Node.BalanceAsync(Address, BlockTag.Latest, cancellation));
        if (report.IsTaken(nonce))
        {
            throw SatchelException.Failed(
                "nonce-passed",
                nonce < report.Mined
                    ? $"{Address} belongs to nonce {nonce} of {account.Address}, which has passed. No contract can be deployed there again, so Satchel cannot recover its {balance}."
                    : $"{Address} belongs to nonce {nonce} of {account.Address}, which a pending transaction has taken. Its {balance} can be recovered only if that one is dropped."
            );
        }

        if (balance.IsZero)
        {
            throw SatchelException.Failed(
                "nothing-to-reclaim",
                $"{Address} (nonce {nonce} of {account.Address}) holds no {coin.Symbol}. Check the network (-n)."
            );
        }

        var gap = report.FreeBelow(nonce);
        var (gapCost, warnings) = await Filler.QuoteAsync(gap, cancellation);
        var deploymentCost = FeeAllowance.WithHeadroom((await client.Planner.PlanAsync(Deployment, [], [], cancellation)).Effect.Fee);
        var funds = coin.FromUnits(await client.Node.BalanceAsync(account.Address, BlockTag.Latest, cancellation));
        Funds.Resolve(coin.Zero, funds, coin.Zero, gapCost + deploymentCost);
        Planner.CheckFee(balance, gapCost + deploymentCost, options, warnings);
        warnings.Add($"Only {coin.Symbol} is recovered. Any token at that address will be out of reach for good.");
        return new ReclaimQuote(balance, gap, gapCost, deploymentCost, warnings);
    }

    /// <summary>The last step, once the gap is filled. It names its nonce, so it is refused if anything else has taken that.</summary>
    public async Task<JournalEntry> DeployAsync(Amount approved, IKeySource keys, CancellationToken cancellation)
    {
        var order = new Order(account, "reclaim", Intent, (inFlight, token) => client.Planner.PlanAsync(Deployment, inFlight, [], token));
        var settings = new SpendSettings(() => new BorrowedKeys(keys)) { Show = plan => FeeAllowance.Charge(approved, plan) };
        return (await payments.SpendAsync(order, settings, cancellation)).Entry!;
    }
}
