using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>The 64 bytes that Solana's tools call a keypair or secret key: the private key, then the public key.</summary>
internal static class Keypair
{
    public const int Length = 64;

    public static Secret Of(LoneKey key) => Secret.Take([.. key.Key.Bytes, .. Ed25519.PublicKey(key.Key.Bytes)]);

    /// <summary>The public half is the only check that these formats have.</summary>
    public static bool Matches(ReadOnlySpan<byte> pair) => pair[32..].SequenceEqual(Ed25519.PublicKey(pair[..32]));

    public static LoneKey ToKey(ReadOnlySpan<byte> pair, Network network) =>
        Matches(pair)
            ? new LoneKey(Secret.Copy(pair[..32]), network)
            : throw Damaged("its second half is not the public key of its first, so it is mistyped or is no key");

    public static SatchelException Damaged(string why) =>
        SatchelException.BadInput("bad-key", $"This looks like a Solana keypair, but {why}. Copy it again from its source.");
}
