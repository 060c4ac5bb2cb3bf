namespace Satchel.Markets;

/// <summary>An exchange whose balances can be read: where it is, and what its credentials are called.</summary>
internal sealed record AccountKind(string Name, string DefaultUrl, string[] Fields, Func<AccountAccess, ExchangeAccount> Open)
{
    public static IReadOnlyList<AccountKind> All { get; } =
    [
        new("binance", "https://api.binance.com", ["API key", "secret key"], access => new BinanceAccount(access)),
        new("kraken", "https://api.kraken.com", ["API key", "private key"], access => new KrakenAccount(access)),
        new("coinbase", "https://api.coinbase.com", ["key name", "private key"], access => new CoinbaseAccount(access)),
        new("kucoin", "https://api.kucoin.com", ["API key", "secret", "passphrase"], access => new KuCoinAccount(access)),
    ];

    public static AccountKind Named(string name) =>
        All.FirstOrDefault(kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw SatchelException.BadInput(
            "unknown-exchange",
            $"There is no exchange {SafeText.Quote(name)}. Use one of: {string.Join(", ", All.Select(kind => kind.Name))}."
        );
}

internal sealed record AccountAccess(AccountKind Kind, ApiKey Key, Endpoint Endpoint, TimeSpan Timeout);
