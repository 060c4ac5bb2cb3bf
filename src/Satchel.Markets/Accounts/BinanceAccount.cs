using System.Security.Cryptography;
using System.Text;

namespace Satchel.Markets;

/// <summary>Binance's spot account, with an HMAC key: "Request Security" in its rest-api.md.</summary>
internal sealed class BinanceAccount : ExchangeAccount
{
    public BinanceAccount(AccountAccess access)
        : base(access)
    {
        if (Key.Secret.StartsWith("-----", StringComparison.Ordinal))
        {
            throw ApiKey.Malformed("Satchel takes Binance's system-generated (HMAC) keys, not RSA or Ed25519 ones");
        }
    }

    public static string Sign(string secret, string query) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(query)));

    protected override async Task<long> ServerTimeAsync(CancellationToken cancellation) =>
        Milliseconds((await AskAsync(() => new("/api/v3/time"), cancellation))["serverTime"]);

    protected override async Task<List<(string Asset, decimal Amount)>> BalancesAsync(CancellationToken cancellation)
    {
        // Zero balances are not left out: they show which names are assets.
        var rows = (await AskAsync(() => Signed("/api/v3/account"), cancellation))["balances"].Items;
        var listed = rows.Select(row => row["asset"].Text).ToHashSet();
        return [.. rows.Select(row => (AssetNames.FromBinance(row["asset"].Text, listed), Number(row["free"]) + Number(row["locked"])))];
    }

    // The account's own canTrade and canWithdraw are true for a read-only key too.
    protected override async Task<IReadOnlyList<string>?> AskPowersAsync(CancellationToken cancellation)
    {
        var may = await AskAsync(() => Signed("/sapi/v1/account/apiRestrictions"), cancellation);
        return Powers(may["enableSpotAndMarginTrading"].Flag || may["enableFutures"].OrNull?.Flag == true, may["enableWithdrawals"].Flag);
    }

    private ExchangeRequest Signed(string path)
    {
        var query = FormattableString.Invariant($"timestamp={Now}&recvWindow=10000");
        return new($"{path}?{query}&signature={Sign(Key.Secret, query)}", [("X-MBX-APIKEY", Key.Id)]);
    }

    private async Task<Reply> AskAsync(Func<ExchangeRequest> make, CancellationToken cancellation)
    {
        var (status, body) = await SendAsync(make, cancellation);
        var code = body?["code"].OrNull?.Integer;
        return status == 200 && code is null && body is { } reply
            ? reply
            : throw Refusal(code is -1022 or -2008 or -2014 or -2015, status, body?["msg"].OrNull?.Text);
    }
}
