using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Satchel.Markets;

/// <summary>Kraken's spot account: its guide "Spot REST Authentication".</summary>
internal sealed class KrakenAccount : ExchangeAccount
{
    private const string BalancePath = "/0/private/Balance";

    private long _nonce;

    public KrakenAccount(AccountAccess access)
        : base(access)
    {
        if (!Base64.IsValid(Key.Secret))
        {
            throw ApiKey.Malformed("Kraken's private key is base64, and this is not");
        }
    }

    public static string Sign(string secret, string path, string nonce, string body)
    {
        byte[] message = [.. Encoding.UTF8.GetBytes(path), .. SHA256.HashData(Encoding.UTF8.GetBytes(nonce + body))];
        return Convert.ToBase64String(HMACSHA512.HashData(Convert.FromBase64String(secret), message));
    }

    protected override async Task<long> ServerTimeAsync(CancellationToken cancellation) =>
        Milliseconds(Result(await SendAsync(() => new("/0/public/Time"), cancellation))["unixtime"], 1000);

    protected override async Task<List<(string Asset, decimal Amount)>> BalancesAsync(CancellationToken cancellation)
    {
        var answer = await SendAsync(Signed, cancellation);
        if (Errors(answer.Body) is ["EAPI:Invalid nonce"])
        {
            // The server's time comes in whole seconds, so an earlier run may be just ahead. Nothing else is retried: bad keys earn a lockout.
            _nonce += 2000;
            answer = await SendAsync(Signed, cancellation);
        }

        var result = Result(answer);
        return result.Json.ValueKind == JsonValueKind.Object
            ? [.. result.Json.EnumerateObject().Select(row => (AssetNames.FromKraken(row.Name), Number(new Reply(row.Value, "a balance"))))]
            : throw result.Not("an object");
    }

    // An entry that starts with W is only a warning.
    private static string[] Errors(Reply? body) =>
        [.. (body?["error"].OrNull?.Items ?? []).Select(entry => entry.Text).Where(entry => !entry.StartsWith('W'))];

    private ExchangeRequest Signed()
    {
        _nonce = Math.Max(_nonce + 1, Now);
        var nonce = _nonce.ToString(CultureInfo.InvariantCulture);
        var form = "nonce=" + nonce;
        return new(BalancePath, [("API-Key", Key.Id), ("API-Sign", Sign(Key.Secret, BalancePath, nonce, form))], form);
    }

    private Reply Result((int Status, Reply? Body) answer) =>
        Errors(answer.Body) switch
        {
            [] when answer is (200, { } reply) => reply["result"],
            [] => throw Refusal(ofKey: false, answer.Status, null),
            ["EAPI:Invalid nonce"] => throw SatchelException.Failed(
                "key-refused",
                "kraken refused the nonce: another program uses this key with larger ones. Make a key for Satchel alone."
            ),
            var errors => throw Refusal(
                errors[0] is "EAPI:Invalid key" or "EAPI:Invalid signature" or "EGeneral:Permission denied",
                answer.Status,
                string.Join("; ", errors)
            ),
        };
}
