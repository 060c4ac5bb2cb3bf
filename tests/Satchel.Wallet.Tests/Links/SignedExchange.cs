using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using NSec.Cryptography;

namespace Satchel.Wallet.Tests;

/// <summary>The four exchanges' signed routes, with a clock that is an hour behind.</summary>
internal sealed class SignedExchange : IDisposable
{
    public const string Id = "the-key-id",
        Passphrase = "the passphrase";

    public static readonly byte[] Seed = SHA256.HashData("seed"u8);
    public static readonly string Shared = Convert.ToBase64String(Seed);

    public SignedExchange() => Server = new LocalServer(Answer);

    public LocalServer Server { get; }

    public ECDsa P256 { get; } = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    /// <summary>Each exchange's reply to a well-signed question. Coinbase's is a second page, after one that holds 1 BTC.</summary>
    public Dictionary<string, string> Balances { get; } =
        new()
        {
            ["binance"] = """{"balances":[{"asset":"BTC","free":"1.25","locked":"0.5"},{"asset":"LTC","free":"0.00","locked":"0.00"}]}""",
            ["kraken"] = """{"error":[],"result":{"ZEUR":"250.7500","XXBT":"0.0000000000"}}""",
            ["kucoin"] = """{"code":"200000","data":[{"currency":"LTC","balance":"0.125"},{"currency":"USDT","balance":"30.00000001"}]}""",
            ["coinbase"] = """{"accounts":[{"uuid":"2","currency":"BTC","available_balance":{"value":"2"},"hold":{"value":"0.25"}}]}""",
        };

    private static long Now => DateTimeOffset.UtcNow.AddHours(-1).ToUnixTimeMilliseconds();

    public void Dispose()
    {
        Server.Dispose();
        P256.Dispose();
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Mac(string text) => HMACSHA256.HashData(Utf8(Shared), Utf8(text));

    private static bool IsTimely(string time) => Now - JsonElement.Parse(time).GetInt64() is > -1000 and < 600_000;

    private Response? Answer(Request request)
    {
        string Header(string name) => request.Headers.GetValueOrDefault(name, "");
        var (path, query) = request.Path.Split('?') is [var before, var after] ? (before, after) : (request.Path, "");
        return path switch
        {
            "/api/v3/time" => new(200, $$"""{"serverTime":{{Now}}}"""),
            "/0/public/Time" => new(200, $$$"""{"error":[],"result":{"unixtime":{{{Now / 1000}}}}}"""),
            "/api/v1/timestamp" => new(200, $$"""{"code":"200000","data":{{Now}}}"""),
            "/api/v3/brokerage/time" => new(200, $$"""{"epochMillis":"{{Now}}"}"""),
            "/api/v3/account" or "/sapi/v1/account/apiRestrictions" => query.Split("&signature=") is not [var signed, var mac]
            || mac != Convert.ToHexStringLower(Mac(signed))
            || Header("X-MBX-APIKEY") != Id
            || !IsTimely(signed.Split('=', '&')[1])
                ? new(400, """{"code":-1022,"msg":"Signature"}""")
            : path == "/api/v3/account" ? new(200, Balances["binance"])
            : new(200, """{"enableSpotAndMarginTrading":true,"enableWithdrawals":false}"""),
            "/0/private/Balance" => Header("API-Key") == Id
            && IsTimely(request.Body[6..])
            && Header("API-Sign")
                == Convert.ToBase64String(
                    HMACSHA512.HashData(Seed, Utf8(path).Concat(SHA256.HashData(Utf8(request.Body[6..] + request.Body))).ToArray())
                )
                ? new(200, Balances["kraken"])
                : new(200, """{"error":["EAPI:Invalid key"]}"""),
            "/api/v1/accounts" => Header("KC-API-KEY") == Id
            && IsTimely(Header("KC-API-TIMESTAMP"))
            && Header("KC-API-SIGN") == Convert.ToBase64String(Mac(Header("KC-API-TIMESTAMP") + "GET" + request.Path))
            && Header("KC-API-PASSPHRASE") == Convert.ToBase64String(Mac(Passphrase))
                ? new(200, Balances["kucoin"])
                : new(200, """{"code":"400005","msg":"Invalid KC-API-SIGN"}"""),
            _ when !IsToken(Header("Authorization")[7..], $"GET {Header("Host")}{path}") => new(401, "Unauthorized"),
            "/api/v3/brokerage/key_permissions" => new(200, """{"can_view":true,"can_trade":false,"can_transfer":true}"""),
            _ when query.EndsWith("cursor=a%2Bb", StringComparison.Ordinal) => new(200, Balances["coinbase"]),
            _ => new(
                200,
                """{"accounts":[{"uuid":"1","currency":"BTC","available_balance":{"value":"1"}}],"has_next":true,"cursor":"a+b"}"""
            ),
        };
    }

    private bool IsToken(string token, string uri)
    {
        var parts = token.Split('.').Select(part => Base64Url.DecodeFromChars(part)).ToArray();
        var (header, claims, signed) = (JsonElement.Parse(parts[0]), JsonElement.Parse(parts[1]), Utf8(token[..token.LastIndexOf('.')]));
        using var key = Key.Import(SignatureAlgorithm.Ed25519, Seed, KeyBlobFormat.RawPrivateKey);
        return (header.Text("kid"), claims.Text("sub"), claims.Text("iss"), claims.Text("uri")) == (Id, Id, "cdp", uri)
            && IsTimely(claims.GetProperty("nbf") + "000")
            && (
                header.Text("alg") == "ES256"
                    ? P256.VerifyData(signed, parts[2], HashAlgorithmName.SHA256)
                    : header.Text("alg") == "EdDSA" && SignatureAlgorithm.Ed25519.Verify(key.PublicKey, signed, parts[2])
            );
    }
}
