using Satchel.Ethereum;

namespace Satchel.Wallet;

/// <summary>Recovers coins from the contract address of one of an account's nonces, by deploying code there that hands them back.</summary>
internal sealed class Reclaim(EthereumClient client, Payments payments, Account account, ulong nonce, PaymentOptions options)
{
    /// <summary>CALLER, SELFDESTRUCT. Run as it is created, a contract can still destroy itself whole (EIP-6780).</summary>
    public static readonly byte[] ReturnAll = [0x33, 0xFF];

    public Account Account => account;

    public ulong Nonce => nonce;

    public Address Address { get; } = ContractAddress.Create(account.Address, nonce);

    /// <summary>What is at the address, as <see cref="IntentAsync"/> found it.</summary>
    public Amount Balance { get; private set; }

    /// <summary>The deployment's <see cref="JournalEntry.Intent"/>.</summary>
    public string Text => $"reclaim {Address}";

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

    /// <summary>An earlier run's deployment: the one with this key, or one whose outcome is open or was never seen.</summary>
    public async Task<JournalEntry?> EarlierAsync(string? key, CancellationToken cancellation)
    {
        using var turn = await payments.Journal.LockAsync(cancellation);
        Idempotency.Check(payments.Journal, key, Text);
        await payments.Tracker.RefreshAsync(Deployments(), cancellation);
        return Deployments().LastOrDefault(entry => entry.IsLive) is { } earlier ? payments.Tracker.Annotate(earlier) : null;

        List<JournalEntry> Deployments() =>
            [
                .. payments
                    .Journal.Tagged(Tags.Intent(Text))
                    .Concat(key is null ? [] : payments.Journal.Tagged(Tags.Key(key)))
                    .Where(entry => entry.Intent == Text),
            ];
    }

    /// <summary>To use up the nonces before this one, and then to deploy. Refuses if there is nothing that can be recovered.</summary>
    public async Task<NonceFill> IntentAsync(CancellationToken cancellation)
    {
        var coin = client.Network.Coin;
        var report = await NonceReport.ReadAsync(client, payments, account.Address, cancellation);
        var balance = Balance = coin.FromUnits(await client.Node.BalanceAsync(Address, BlockTag.Latest, cancellation));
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

        return new NonceFill(client, account, report.FreeBelow(nonce), options, this);
    }
}
