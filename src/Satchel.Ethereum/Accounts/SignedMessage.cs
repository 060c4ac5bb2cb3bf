using System.Text;
using Satchel.Keys;

namespace Satchel.Ethereum;

/// <summary>Signatures over messages: 65 bytes of r, s and v, with v = 27 or 28.</summary>
internal static class SignedMessage
{
    /// <summary>EIP-191, version 0x45 (<c>personal_sign</c>). No transaction starts with the byte 0x19.</summary>
    public static byte[] Hash(ReadOnlySpan<byte> message) =>
        Keccak.Hash([0x19, .. Encoding.ASCII.GetBytes($"Ethereum Signed Message:\n{message.Length}"), .. message]);

    public static string Sign(ReadOnlySpan<byte> hash, Account account, IKeySource keys)
    {
        using var key = keys.KeyOf(Curve.Secp256k1, account);
        var (signature, recoveryId) = Secp256k1.Sign(hash, key.Bytes);
        return Hex.Encode0x([.. signature, (byte)(27 + recoveryId)]);
    }

    /// <summary>Who signed the hash; null if nobody could have. Hardware wallets write v as 0 or 1.</summary>
    public static Address? Recover(ReadOnlySpan<byte> hash, string signature)
    {
        var bytes = Hex.Parse(signature, "The signature", 65);
        return bytes[64] is 0 or 1 or 27 or 28 && Secp256k1.Recover(hash, bytes.AsSpan(0, 64), bytes[64] % 27, compressed: false) is { } key
            ? EthereumAddress.FromPublicKey(key)
            : null;
    }
}
