namespace Satchel.Keys;

/// <summary>Public keys on either curve.</summary>
internal static class PublicKeys
{
    public static byte[] Of(Curve curve, ReadOnlySpan<byte> privateKey, bool compressed = true) =>
        curve == Curve.Ed25519 ? Ed25519.PublicKey(privateKey) : Secp256k1.PublicKey(privateKey, compressed);

    /// <summary>The account's private key, once it is proven to be the one behind the public key that was shown to the user.</summary>
    public static Secret KeyOf(this IKeySource keys, Curve curve, Account account)
    {
        var key = keys.PrivateKey(curve, account.Path);
        if (account.PublicKey.Span.SequenceEqual(Of(curve, key.Bytes, compressed: account.PublicKey.Length != 65)))
        {
            return key;
        }

        key.Dispose();
        throw SatchelException.Failed("wrong-key", $"The unlocked wallet does not hold the key of {account.Address}. Nothing was signed.");
    }
}
