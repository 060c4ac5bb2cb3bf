using System.Globalization;
using System.Text.Json;

namespace Satchel.Markets;

/// <summary>Reads one account's balances. Every route is a constant of a subclass, and none trades or withdraws.</summary>
internal abstract class ExchangeAccount(AccountAccess access) : IDisposable
{
    private const decimal MaxAmount = 1e21m;

    private readonly Lazy<ExchangeHttp> _http = new(() => new ExchangeHttp(access.Endpoint, access.Timeout));
    private long? _clockError;

    protected ApiKey Key => access.Key;

    protected Endpoint Endpoint => access.Endpoint;

    /// <summary>The server's time in Unix milliseconds.</summary>
    protected long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - _clockError.GetValueOrDefault();

    /// <summary>What is held, free or not, summed under usual names and without zeroes.</summary>
    public async Task<IReadOnlyList<(string Asset, decimal Amount)>> HoldingsAsync(CancellationToken cancellation)
    {
        await SetClockAsync(cancellation);
        return
        [
            .. (await BalancesAsync(cancellation).From(access.Kind.Name))
                .GroupBy(row => row.Asset, (asset, rows) => (Asset: asset, Amount: rows.Sum(row => row.Amount)))
                .Where(row => row.Amount != 0)
                .OrderBy(row => row.Asset, StringComparer.Ordinal),
        ];
    }

    /// <summary>What the key may do besides reading, such as "trade"; null where the exchange does not say.</summary>
    public async Task<IReadOnlyList<string>?> PowersAsync(CancellationToken cancellation)
    {
        await SetClockAsync(cancellation);
        try
        {
            return await AskPowersAsync(cancellation);
        }
        catch (SatchelException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        if (_http.IsValueCreated)
        {
            _http.Value.Dispose();
        }
    }

    /// <summary>A decimal, which exchanges send as a string or a number.</summary>
    protected static decimal Number(Reply value)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var text = value.Json.ValueKind == JsonValueKind.Number ? value.Json.GetRawText() : value.Text;
        return decimal.TryParse(text, Style, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < MaxAmount
            ? number
            : throw value.Not("an amount");
    }

    protected static long Milliseconds(Reply time, int unit = 1) =>
        Number(time) * unit is > 0 and < 1e14m and var milliseconds ? (long)milliseconds : throw time.Not("a time");

    protected static IReadOnlyList<string> Powers(bool trade, bool withdraw) =>
        [.. trade ? ["trade"] : Array.Empty<string>(), .. withdraw ? ["withdraw"] : Array.Empty<string>()];

    protected abstract Task<long> ServerTimeAsync(CancellationToken cancellation);

    protected abstract Task<List<(string Asset, decimal Amount)>> BalancesAsync(CancellationToken cancellation);

    protected virtual Task<IReadOnlyList<string>?> AskPowersAsync(CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<string>?>(null);

    /// <summary>The request is made anew for each try, so that its time and nonce are fresh.</summary>
    protected async Task<(int Status, Reply? Body)> SendAsync(Func<ExchangeRequest> make, CancellationToken cancellation)
    {
        var (status, reply) = await _http.Value.SendAsync(make, cancellation);
        return (status, reply.OrNull);
    }

    protected SatchelException Refusal(bool ofKey, int status, string? reason)
    {
        var said = reason is null ? $"HTTP {status}" : SafeText.Clip(Endpoint.Scrub(Key.Scrub(reason))).TrimEnd('.');
        return ofKey
            ? SatchelException.Failed(
                "key-refused",
                $"{access.Kind.Name} refused the key: {said}. Check the credentials, that they may read balances, and their allowed IP addresses."
            )
            : SatchelException.Failed(
                "exchange-error",
                $"{access.Kind.Name} at {Endpoint} answered: {said}. Check the URL, or try again later."
            );
    }

    // Asked before anything is signed: a wrong time gets a request refused, and at Kraken one far ahead spoils the key's later nonces.
    private async Task SetClockAsync(CancellationToken cancellation)
    {
        if (_clockError is null)
        {
            var server = await ServerTimeAsync(cancellation).From(access.Kind.Name);
            _clockError = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - server;
        }
    }
}
