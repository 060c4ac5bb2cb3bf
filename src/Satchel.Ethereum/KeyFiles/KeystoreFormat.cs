using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Nethereum.KeyStore.Crypto;
using Satchel.Keys;

namespace Satchel.Ethereum;

/// <summary>The encrypted key file of geth, MetaMask, Foundry and ethers: Web3 Secret Storage, version 3.</summary>
internal sealed class KeystoreFormat(Network network) : IKeyFormat
{
    private const string Cipher = "aes-128-ctr";
    private const int KeyLength = 32,
        BlockLength = 16,
        ScryptN = 1 << 17,
        ScryptR = 8;

    public string Name => "keystore";

    public bool CanWrite => true;

    public LoneKey? Read(KeyFile file, Func<Secret> password)
    {
        if (KeyJson.Parse(file, "keystore") is not { } json || !(json.Has("crypto") || json.Has("encseed")))
        {
            return null;
        }

        if (json.Has("encseed") || json.Number("version") != 3)
        {
            throw SatchelException.BadInput(
                "unsupported-keystore",
                "Satchel reads keystores of version 3, and this is another kind. Export the key from its wallet anew."
            );
        }

        var crypto = json.Object("crypto");
        if (!crypto.Text("cipher").Equals(Cipher, StringComparison.OrdinalIgnoreCase))
        {
            throw json.Damaged($"'cipher' is not {Cipher}");
        }

        // Early geth dropped a key's leading zero bytes before it encrypted the key.
        var ciphertext = crypto.Bytes("ciphertext");
        if (ciphertext.Length is < KeyLength - 4 or > KeyLength)
        {
            throw json.Damaged("'ciphertext' does not have a key's length");
        }

        var iv = crypto.Object("cipherparams").Bytes("iv", BlockLength);
        var address = json.Has("address") && json.Text("address").Length > 0 ? json.Bytes("address", EthereumAddress.Length) : null;
        using var derived = Unlock(KeystoreKdf.Read(crypto), ciphertext, crypto.Bytes("mac", 32), password);
        using var plain = Crypt(derived, iv, ciphertext);
        using var key = Secret.Allocate(KeyLength);
        plain.Bytes.CopyTo(key.Writable[^plain.Length..]);

        // The MAC leaves out the IV, so a changed IV gives another key in silence. Only the address can tell.
        return Secp256k1.IsPrivateKey(key.Bytes) && (address is null || EthereumAddress.FromBytes(address) == AddressOf(key))
            ? new LoneKey(Secret.Copy(key.Bytes), network)
            : throw json.Damaged("the key inside is not that of its 'address'");
    }

    public Secret Write(LoneKey key, Func<Secret> password)
    {
        using var chosen = password();
        using var normal = Unicode.Nfkc(chosen);
        if (chosen.Length == 0)
        {
            throw SatchelException.BadInput("empty-password", "A keystore's password cannot be empty. Choose a password.");
        }

        // geth and cast hash a password as typed, and ethers hashes its NFKC. No one file serves both where those differ.
        if (!chosen.Bytes.SequenceEqual(normal.Bytes))
        {
            throw SatchelException.BadInput(
                "unportable-password",
                "Wallets disagree on how to read this password: it has a separate accent, a ligature, a full-width letter or the like "
                    + "(it is not in Unicode's form NFKC), so some could not open the keystore. Choose another."
            );
        }

        var (salt, iv) = (RandomNumberGenerator.GetBytes(32), RandomNumberGenerator.GetBytes(BlockLength));
        using var derived = KeystoreKdf.Scrypt(chosen, salt, ScryptN, ScryptR, 1);
        using var ciphertext = Crypt(derived, iv, key.Key.Bytes);
        var json = new JsonObject
        {
            ["version"] = 3,
            ["id"] = Guid.NewGuid().ToString(),
            ["address"] = Hex.Encode(AddressOf(key.Key).ToBytes()),
            ["crypto"] = new JsonObject
            {
                ["cipher"] = Cipher,
                ["cipherparams"] = new JsonObject { ["iv"] = Hex.Encode(iv) },
                ["ciphertext"] = Hex.Encode(ciphertext.Bytes),
                ["kdf"] = "scrypt",
                ["kdfparams"] = new JsonObject
                {
                    ["dklen"] = KeystoreKdf.KeyLength,
                    ["n"] = ScryptN,
                    ["r"] = ScryptR,
                    ["p"] = 1,
                    ["salt"] = Hex.Encode(salt),
                },
                ["mac"] = Hex.Encode(Mac(derived, ciphertext.Bytes)),
            },
        };
        return Secret.FromText(json.ToJsonString() + "\n");
    }

    private static Address AddressOf(Secret key) => EthereumAddress.FromPublicKey(Secp256k1.PublicKey(key.Bytes));

    private static Secret Unlock(Func<Secret, Secret> kdf, byte[] ciphertext, byte[] mac, Func<Secret> password)
    {
        using var typed = password();
        using var normal = Unicode.Nfkc(typed);
        Secret[] spellings = typed.Bytes.SequenceEqual(normal.Bytes) ? [typed] : [typed, normal];
        foreach (var spelling in spellings)
        {
            var derived = kdf(spelling);
            if (CryptographicOperations.FixedTimeEquals(Mac(derived, ciphertext), mac))
            {
                return derived;
            }

            derived.Dispose();
        }

        throw SatchelException.Failed(
            "wrong-password",
            "That is not the keystore's password, or the file is damaged. It needs the password that it was written with."
        );
    }

    private static byte[] Mac(Secret derived, ReadOnlySpan<byte> ciphertext) =>
        Keccak.Hash([.. derived.Bytes[BlockLength..], .. ciphertext]);

    // In counter mode, encrypting and decrypting are the same.
    private static Secret Crypt(Secret derived, byte[] iv, ReadOnlySpan<byte> input)
    {
        var (key, copy) = (derived.Bytes[..BlockLength].ToArray(), input.ToArray());
        var output = Secret.Take(new KeyStoreCrypto().GenerateAesCtrCipher(iv, key, copy));
        CryptographicOperations.ZeroMemory(key);
        CryptographicOperations.ZeroMemory(copy);
        return output;
    }
}
