using System.Security.Cryptography;
using NBitcoin.Crypto;
using NBitcoin.DataEncoders;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>The four kinds of address that one key can have. Each has its own branch of the key tree.</summary>
internal static class KeyAddress
{
    public static IReadOnlyList<Scheme> Schemes(NetworkRules rules) =>
        [
            new("segwit", $"m/84'/{rules.CoinType}'/0'/0/i", "most wallets (BIP84)"),
            new("taproot", $"m/86'/{rules.CoinType}'/0'/0/i", "Taproot wallets (BIP86)"),
            new("nested", $"m/49'/{rules.CoinType}'/0'/0/i", "early segwit wallets (BIP49)"),
            new("legacy", $"m/44'/{rules.CoinType}'/0'/0/i", "wallets from before segwit (BIP44)"),
        ];

    public static Address Of(NetworkRules rules, Scheme scheme, ReadOnlySpan<byte> publicKey)
    {
        // Funds sent to the hash of bytes that are no point, or to a segwit address of a long key (BIP143), cannot be spent.
        var point = Secp256k1.Uncompress(publicKey);
        if (publicKey.Length == 65 && (scheme.Name != "legacy" || !publicKey.SequenceEqual(point)))
        {
            throw SatchelException.BadInput("bad-scheme", "An uncompressed key has a legacy address only. Use --scheme legacy.");
        }

        return new Address(
            scheme.Name switch
            {
                "segwit" => Encoders.Bech32(rules.Prefix).Encode(0, Hash160(publicKey)),
                "taproot" => Encoders.Bech32(rules.Prefix).Encode(1, OutputKey(publicKey[1..])),
                "nested" => Base58Check.Encode([rules.ScriptHashVersion, .. Hash160([0, 20, .. Hash160(publicKey)])]),
                "legacy" => Base58Check.Encode([rules.KeyHashVersion, .. Hash160(publicKey)]),
                _ => throw new ArgumentException($"Bitcoin has no scheme '{scheme.Name}'.", nameof(scheme)),
            }
        );
    }

    private static byte[] Hash160(ReadOnlySpan<byte> data) => Hashes.RIPEMD160(SHA256.HashData(data));

    /// <summary>BIP86: the point with this x and an even y, tweaked by a hash that commits to having no scripts.</summary>
    private static byte[] OutputKey(ReadOnlySpan<byte> x)
    {
        var tag = SHA256.HashData("TapTweak"u8);
        return (Secp256k1.AddToPublicKey([2, .. x], SHA256.HashData([.. tag, .. tag, .. x])) ?? throw HdKey.NoSuchChild())[1..];
    }
}
