using System.Security.Cryptography;
using Nethereum.KeyStore.Crypto;

namespace Satchel.Ethereum;

/// <summary>The two ways from a keystore's password to its 32 bytes of cipher and MAC key.</summary>
internal static class KeystoreKdf
{
    public const int KeyLength = 32;

    // geth's standard setting is n = 2^18, r = 8, p = 1, and c = 2^18. These leave room for every wallet's strongest.
    public const long MaxScryptBytes = 1L << 30,
        MaxScryptWork = 1L << 24,
        MaxScryptFactor = 256,
        MaxRounds = 10_000_000;

    /// <summary>Checks the parameters at once, and returns the slow function.</summary>
    public static Func<Secret, Secret> Read(KeyJson crypto)
    {
        var parameters = crypto.Object("kdfparams");
        var salt = parameters.Bytes("salt");

        // Both functions give the same first 32 bytes whatever length is asked for, and no more are used.
        if (parameters.Number("dklen") < KeyLength)
        {
            throw crypto.Damaged($"'dklen' is less than {KeyLength}");
        }

        return crypto.Text("kdf").ToLowerInvariant() switch
        {
            "scrypt" => ReadScrypt(parameters, salt),
            "pbkdf2" => ReadPbkdf2(parameters, salt),
            _ => throw crypto.Damaged("'kdf' is neither scrypt nor pbkdf2"),
        };
    }

    /// <summary>Nethereum's scrypt, because BouncyCastle's refuses the n = 2^18, r = 1 of the specification's own example.</summary>
    public static Secret Scrypt(Secret password, byte[] salt, int n, int r, int p)
    {
        var copy = password.Bytes.ToArray();
        try
        {
            return Secret.Take(new KeyStoreCrypto().GenerateDerivedScryptKey(copy, salt, n, r, p, KeyLength, checkRandN: false));
        }
        finally
        {
            CryptographicOperations.ZeroMemory(copy);
        }
    }

    private static Func<Secret, Secret> ReadScrypt(KeyJson parameters, byte[] salt)
    {
        var (n, r, p) = (parameters.Number("n"), parameters.Number("r"), parameters.Number("p"));
        if (n < 2 || !long.IsPow2(n))
        {
            throw parameters.Damaged("'n' is not a power of two");
        }

        return r <= MaxScryptFactor && p <= MaxScryptFactor && n <= MaxScryptBytes / (128 * r) && n * r * p <= MaxScryptWork
            ? password => Scrypt(password, salt, (int)n, (int)r, (int)p)
            : throw TooCostly($"scrypt with n={n}, r={r}, p={p}", $"1 GiB of memory, {MaxScryptFactor} for r and p, and 2^24 for n*r*p");
    }

    private static Func<Secret, Secret> ReadPbkdf2(KeyJson parameters, byte[] salt)
    {
        if (!parameters.Text("prf").Equals("hmac-sha256", StringComparison.OrdinalIgnoreCase))
        {
            throw parameters.Damaged("'prf' is not hmac-sha256");
        }

        var rounds = parameters.Number("c");
        return rounds <= MaxRounds
            ? password => Secret.Take(Rfc2898DeriveBytes.Pbkdf2(password.Bytes, salt, (int)rounds, HashAlgorithmName.SHA256, KeyLength))
            : throw TooCostly($"{rounds:N0} rounds of PBKDF2", $"{MaxRounds:N0}");
    }

    private static SatchelException TooCostly(string demand, string limit) =>
        SatchelException.BadInput(
            "keystore-too-costly",
            $"The keystore asks for {demand}, and the limit is {limit}. Export it from its wallet with standard settings."
        );
}
