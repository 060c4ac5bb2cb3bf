using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>A signature on a message. An address hides its key and Ed25519 cannot recover one, so the key travels in front.</summary>
internal static class SignedMessage
{
    public static string Sign(ReadOnlySpan<byte> message, ReadOnlySpan<byte> privateKey) =>
        Hex.Encode([.. Ed25519.PublicKey(privateKey), .. Ed25519.Sign(Signable(message), privateKey)]);

    public static bool Verify(AccountId signer, ReadOnlySpan<byte> message, string signature)
    {
        if (!Hex.TryDecode(signature.AsSpan().Trim(), out var bytes) || bytes.Length != Payment.KeySize + Payment.SignatureSize)
        {
            throw SatchelException.BadInput(
                "bad-signature",
                "A Groat signature is 192 hex digits: the public key, then the signature itself. Copy it again."
            );
        }

        var key = bytes.AsSpan(0, Payment.KeySize);
        return AccountId.OfKey(key) == signer && Ed25519.Verify(Signable(message), bytes.AsSpan(Payment.KeySize), key);
    }

    // A scryp payment signs 76 bytes with no tag, so a tag alone would not keep messages apart from it. Hashing makes these 48.
    private static byte[] Signable(ReadOnlySpan<byte> message) => [.. "groat message v1"u8, .. SHA256.HashData(message)];
}
