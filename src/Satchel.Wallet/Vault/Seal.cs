using System.Security.Cryptography;
using NSec.Cryptography;
using Satchel.Keys;

namespace Satchel.Wallet;

/// <summary>A wallet's secret under XChaCha20-Poly1305, and how Argon2id (RFC 9106) makes its key from the password.</summary>
/// <param name="Kdf">Always <c>argon2id</c>, with one lane.</param>
/// <param name="MemoryKiB">Argon2's memory.</param>
/// <param name="Passes">Argon2's passes.</param>
/// <param name="Salt">16 random bytes.</param>
/// <param name="Secret">Nonce, ciphertext and tag.</param>
internal sealed record Seal(string Kdf, int MemoryKiB, int Passes, byte[] Salt, byte[] Secret)
{
    public const int LeastMemoryKiB = 64 * 1024,
        MostMemoryKiB = 1024 * 1024,
        LeastPasses = 3,
        MostPasses = 16;

    private const string Argon2id = "argon2id";
    private const int SaltLength = 16,
        NonceLength = 24,
        TagLength = 16;

    private static AeadAlgorithm Cipher => AeadAlgorithm.XChaCha20Poly1305;

    private static ReadOnlySpan<byte> SecretLabel => "satchel wallet secret"u8;

    /// <summary>Seals a secret under a fresh salt. The caller disposes the key.</summary>
    public static (Seal Seal, Key Key) Create(Secret content, Secret password)
    {
        Passwords.RequireUsable(password);
        var seal = new Seal(Argon2id, LeastMemoryKiB, LeastPasses, RandomNumberGenerator.GetBytes(SaltLength), []);
        var key = seal.KeyFrom(password);
        return (seal with { Secret = Close(key, SecretLabel, content.Bytes) }, key);
    }

    /// <summary>Argon2id, which is slow on purpose. Only tests replace it, with the same function that remembers its results.</summary>
    internal static Func<Secret, byte[], Argon2Parameters, Algorithm, Key> Stretch { get; set; } =
        (password, salt, parameters, cipher) =>
            PasswordBasedKeyDerivationAlgorithm.Argon2id(parameters).DeriveKey(password.Bytes, salt, cipher);

    /// <summary>A tag that only the holder of the key can make for this public data.</summary>
    public static byte[] Authenticate(Key key, ReadOnlySpan<byte> publicData) => Close(key, publicData, []);

    public static bool IsAuthentic(Key key, ReadOnlySpan<byte> publicData, byte[] tag)
    {
        using var empty = Open(key, publicData, tag);
        return empty is not null;
    }

    /// <summary>Checked before any work is done, so that a file cannot demand all memory or an hour.</summary>
    public bool IsWithinLimits() =>
        Kdf == Argon2id
        && MemoryKiB is >= LeastMemoryKiB and <= MostMemoryKiB
        && Passes is >= LeastPasses and <= MostPasses
        && Salt.Length == SaltLength;

    public bool IsSameAs(Seal other) => Salt.AsSpan().SequenceEqual(other.Salt) && Secret.AsSpan().SequenceEqual(other.Secret);

    public Key KeyFrom(Secret password)
    {
        // One password may arrive composed from one keyboard and decomposed from another.
        using var normal = Unicode.Nfkd(password);
        var parameters = new Argon2Parameters
        {
            DegreeOfParallelism = 1,
            MemorySize = MemoryKiB,
            NumberOfPasses = Passes,
        };
        return Stretch(normal, Salt, parameters, Cipher);
    }

    /// <summary>Null if the key is wrong or the sealed bytes were changed.</summary>
    public Secret? Open(Key key) => Open(key, SecretLabel, Secret);

    private static byte[] Close(Key key, ReadOnlySpan<byte> associated, ReadOnlySpan<byte> content)
    {
        var nonce = RandomNumberGenerator.GetBytes(NonceLength);
        return [.. nonce, .. Cipher.Encrypt(key, nonce, associated, content)];
    }

    private static Secret? Open(Key key, ReadOnlySpan<byte> associated, ReadOnlySpan<byte> box)
    {
        if (box.Length < NonceLength + TagLength)
        {
            return null;
        }

        var content = Core.Secret.Allocate(box.Length - NonceLength - TagLength);
        if (Cipher.Decrypt(key, box[..NonceLength], associated, box[NonceLength..], content.Writable))
        {
            return content;
        }

        content.Dispose();
        return null;
    }
}
