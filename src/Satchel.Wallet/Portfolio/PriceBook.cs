using Satchel.Markets;

namespace Satchel.Wallet;

/// <summary>Prices in one currency, asking for each market once. No price is assumed, not even a stablecoin's.</summary>
/// <param name="currency">What prices are in.</param>
/// <param name="quote">A market's last price; null where there is no such market.</param>
internal sealed class PriceBook(string currency, Func<Pair, CancellationToken, Task<decimal?>> quote)
{
    private const int InversePlaces = 24;

    private static readonly string[] Bridges = ["USD", "USDT", "BTC"];

    private readonly Dictionary<Pair, Figure?> _markets = [];

    public static bool IsTicker(string text) => text.Length is > 0 and <= 20 && text.All(char.IsAsciiLetterOrDigit);

    /// <summary>From the asset's market with the currency, or else through one widely traded asset. Null if there is no way.</summary>
    public async Task<Figure?> FindAsync(string ticker, CancellationToken cancellation)
    {
        if ((ticker == currency ? Figure.One : await RateAsync(ticker, currency, cancellation)) is { } direct)
        {
            return direct;
        }

        foreach (var bridge in Bridges.Except([ticker, currency]))
        {
            if (await RateAsync(bridge, currency, cancellation) is { } onward && await RateAsync(ticker, bridge, cancellation) is { } first)
            {
                return first * onward;
            }
        }

        return null;
    }

    private async Task<Figure?> RateAsync(string from, string to, CancellationToken cancellation) =>
        await MarketAsync(new Pair(from, to), cancellation)
        ?? (await MarketAsync(new Pair(to, from), cancellation) is { } inverse ? Figure.One.Over(inverse, InversePlaces) : null);

    // A market that has stopped trading may quote zero, which is no price.
    private async Task<Figure?> MarketAsync(Pair pair, CancellationToken cancellation) =>
        _markets.TryGetValue(pair, out var known)
            ? known
            : _markets[pair] = await quote(pair, cancellation) is > 0 and var price ? Figure.Of(price) : null;
}
