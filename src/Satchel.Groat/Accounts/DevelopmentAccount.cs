using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>The account behind <c>faucet</c>. Its key is public knowledge, and only an embedded chain funds it.</summary>
internal static class DevelopmentAccount
{
    public static AccountId Id { get; } = AccountId.OfKey(Ed25519.PublicKey(PrivateKey));

    public static byte[] PrivateKey => SHA256.HashData("groat development account"u8);
}
