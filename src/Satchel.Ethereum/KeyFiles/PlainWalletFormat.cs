using Satchel.Keys;

namespace Satchel.Ethereum;

/// <summary>An unencrypted JSON object with <c>secret_key</c>, <c>public_key</c> and <c>public_address</c>, all in hex.</summary>
internal sealed class PlainWalletFormat(Network network) : IKeyFormat
{
    public string Name => "json";

    public bool CanWrite => false;

    public LoneKey? Read(KeyFile file, Func<Secret> password)
    {
        if (KeyJson.Parse(file, "JSON wallet") is not { } json || !json.Has("secret_key"))
        {
            return null;
        }

        // Other chains' tools use the name too, so the key alone does not show that it is for Ethereum.
        var address = EthereumAddress.FromBytes(json.Bytes("public_address", EthereumAddress.Length));
        using var key = Secret.Take(json.Bytes("secret_key", 32));
        if (!Secp256k1.IsPrivateKey(key.Bytes))
        {
            throw json.Damaged("'secret_key' is not a private key");
        }

        var publicKey = Secp256k1.PublicKey(key.Bytes);
        if (json.Has("public_key") && !IsFormOf(publicKey, json.Bytes("public_key")))
        {
            throw json.Damaged("its 'public_key' does not belong to its 'secret_key'");
        }

        return address == EthereumAddress.FromPublicKey(publicKey)
            ? new LoneKey(Secret.Copy(key.Bytes), network)
            : throw json.Damaged("its 'public_address' does not belong to its 'secret_key'");
    }

    public Secret Write(LoneKey key, Func<Secret> password) => throw new NotSupportedException("Plain JSON wallets are only read.");

    // Compressed, uncompressed, or uncompressed without the leading 4.
    private static bool IsFormOf(byte[] publicKey, ReadOnlySpan<byte> stated) =>
        stated.SequenceEqual(stated.Length == 33 ? publicKey : Secp256k1.Uncompress(publicKey).AsSpan(stated.Length == 64 ? 1 : 0));
}
