using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using NSec.Cryptography;

namespace Satchel.Markets;

/// <summary>The JWT (RFC 7519) that Coinbase wants with each request, signed as ES256 (RFC 7518) or EdDSA (RFC 8037).</summary>
internal static class CoinbaseToken
{
    private const int LifeSeconds = 120;

    // RFC 8410, section 7: what comes before the seed in PKCS#8.
    private static ReadOnlySpan<byte> Ed25519Prefix => [0x30, 0x2E, 2, 1, 0, 0x30, 5, 6, 3, 0x2B, 0x65, 0x70, 4, 0x22, 4, 0x20];

    /// <summary><paramref name="uri"/> is the method, a space, then host and path: no scheme and no query.</summary>
    public static string Create(ApiKey key, string uri, long seconds)
    {
        using var seed = Ed25519Seed(key.Secret);
        var header = new JsonObject
        {
            ["alg"] = seed is null ? "ES256" : "EdDSA",
            ["typ"] = "JWT",
            ["kid"] = key.Id,
            ["nonce"] = RandomNumberGenerator.GetHexString(32, lowercase: true),
        };
        var claims = new JsonObject
        {
            ["sub"] = key.Id,
            ["iss"] = "cdp",
            ["nbf"] = seconds,
            ["exp"] = seconds + LifeSeconds,
            ["uri"] = uri,
        };
        var signed = $"{Encode(header)}.{Encode(claims)}";
        var bytes = Encoding.ASCII.GetBytes(signed);
        return $"{signed}.{Base64Url.EncodeToString(seed is null ? SignP256(key.Secret, bytes) : SignEd25519(seed, bytes))}";
    }

    private static string Encode(JsonObject part) => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(part.ToJsonString()));

    private static Secret? Ed25519Seed(string text)
    {
        var isPem = PemEncoding.TryFind(text, out var pem);
        var base64 = isPem ? text[pem.Base64Data] : text;
        using var bytes = Secret.Take(Base64.IsValid(base64) ? Convert.FromBase64String(base64) : []);
        return !isPem && bytes.Length is 32 or 64 ? Secret.Copy(bytes.Bytes[..32])
            : bytes.Length == Ed25519Prefix.Length + 32 && bytes.Bytes.StartsWith(Ed25519Prefix) ? Secret.Copy(bytes.Bytes[^32..])
            : null;
    }

    private static byte[] SignEd25519(Secret seed, byte[] message)
    {
        using var key = Key.Import(SignatureAlgorithm.Ed25519, seed.Bytes, KeyBlobFormat.RawPrivateKey);
        return SignatureAlgorithm.Ed25519.Sign(key, message);
    }

    private static byte[] SignP256(string pem, byte[] message)
    {
        try
        {
            using var key = ECDsa.Create();
            key.ImportFromPem(pem);
            return key.ExportParameters(false).Curve.Oid?.Value == ECCurve.NamedCurves.nistP256.Oid.Value
                ? key.SignData(message, HashAlgorithmName.SHA256, DSASignatureFormat.IeeeP1363FixedFieldConcatenation)
                : throw new CryptographicException();
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException or PlatformNotSupportedException)
        {
            throw ApiKey.Malformed("Coinbase's private key is P-256 in PEM, or Ed25519 in PEM or base64, and this is neither");
        }
    }
}
