using System.Security.Cryptography;
using System.Text;
using NBitcoin.Protocol;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>The form of Core's <c>signmessage</c>: a header byte, then an ECDSA signature from which the key is recovered.</summary>
internal static class ClassicMessage
{
    /// <summary>Writes Core's headers for segwit addresses too, as Electrum does.</summary>
    public static string Sign(Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message)
    {
        using var key = keys.KeyOf(Curve.Secp256k1, account);
        var (signature, recoveryId) = Secp256k1.Sign(Hash(network, message), key.Bytes);
        return Convert.ToBase64String([(byte)((account.PublicKey.Length == 33 ? 31 : 27) + recoveryId), .. signature]);
    }

    public static bool Verify(Network network, Address address, ReadOnlySpan<byte> message, ReadOnlySpan<byte> signature)
    {
        // BIP137: headers come in fours from 27, for a long key, a compressed one, nested segwit and segwit.
        var (kind, recoveryId) = Math.DivRem(signature[0] - 27, 4);
        string[] schemes = kind switch
        {
            0 => ["legacy"],
            1 => ["legacy", "nested", "segwit"],
            2 => ["nested"],
            _ => ["segwit"],
        };
        var rules = NetworkRules.Of(network);
        return Secp256k1.Recover(Hash(network, message), signature[1..], recoveryId, compressed: kind > 0) is { } key
            && KeyAddress.Schemes(rules).Any(scheme => schemes.Contains(scheme.Name) && KeyAddress.Of(rules, scheme, key) == address);
    }

    /// <summary>The preamble keeps a message from ever being a transaction, or a message of another coin.</summary>
    private static byte[] Hash(Network network, ReadOnlySpan<byte> message)
    {
        var coin = NetworkRules.Of(network).Name.StartsWith("litecoin", StringComparison.Ordinal) ? "Litecoin" : "Bitcoin";
        return SHA256.HashData(SHA256.HashData([.. Sized(Encoding.ASCII.GetBytes($"{coin} Signed Message:\n")), .. Sized(message)]));
    }

    private static byte[] Sized(ReadOnlySpan<byte> bytes) => NBitcoin.BitcoinSerializableExtensions.ToBytes(new VarString(bytes.ToArray()));
}
