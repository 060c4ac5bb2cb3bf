namespace Satchel.Wallet;

/// <summary>An account that holds funds or has been used.</summary>
internal sealed record Finding(Network Network, Account Account, Balance Balance, bool HasHistory);

/// <summary>Looks for a wallet's funds under every scheme that other wallet software uses.</summary>
internal static class WalletScan
{
    public const int DefaultGap = 5;
    public const int MaxAccounts = 1000;

    /// <param name="wallet">The wallet.</param>
    /// <param name="client">The network to look on.</param>
    /// <param name="gap">How many unused accounts in a row end a scheme.</param>
    /// <param name="password">Called only for accounts that were not derived before.</param>
    /// <param name="progress">Told each scheme's name.</param>
    /// <param name="cancellation">Stops the scan.</param>
    public static async Task<List<Finding>> ScanAsync(
        this StoredWallet wallet,
        IChainClient client,
        int gap,
        Func<Secret> password,
        Action<string>? progress,
        CancellationToken cancellation
    )
    {
        var network = client.Network;
        List<Finding> findings = [];
        foreach (var scheme in wallet.SchemesOn(network))
        {
            progress?.Invoke($"Scanning {scheme.Name} on {network}");
            var count = wallet.Kind == WalletKind.Phrase && scheme.IsIndexed && !network.Chain.RotatesAddresses ? MaxAccounts : 1;
            for (var (index, unused) = (0, 0); index < count && unused < gap; index++)
            {
                var account = wallet.AccountOf(network, scheme.Name, index, password);
                var balance = await client.BalanceAsync(account, network.Coin, cancellation);
                var hasHistory = await client.HasHistoryAsync(account, cancellation);
                unused = hasHistory || !balance.Confirmed.IsZero || !balance.Pending.IsZero ? 0 : unused + 1;
                if (unused == 0)
                {
                    findings.Add(new Finding(network, account, balance, hasHistory));
                }
            }
        }

        return findings;
    }

    /// <summary>An imported key has no paths, so schemes differ for it only where they give it different addresses.</summary>
    private static IEnumerable<Scheme> SchemesOn(this StoredWallet wallet, Network network) =>
        wallet.Kind == WalletKind.Phrase
            ? network.Chain.SchemesOf(network)
            : network
                .Chain.SchemesOf(network)
                .Select(scheme => wallet.TryAccount(network, scheme.Name, 0))
                .OfType<Account>()
                .Prepend(
                    wallet.AccountOf(network, null, 0, () =>
                        throw new InvalidOperationException("An imported key's public key is always stored.")
                    )
                )
                .DistinctBy(account => account.Address)
                .Select(account => account.Scheme);
}
