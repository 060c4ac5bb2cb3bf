using System.Buffers.Binary;
using System.Security.Cryptography;
using static Satchel.Core.Worked;

namespace Satchel.Keys;

/// <summary>The working from a phrase to a public key. A masked value is never turned into text.</summary>
internal sealed class KeySteps(Curve curve, bool showSecrets)
{
    public const string Mask = "(hidden)";

    public static Field Stage(string name, string value, string note, params Field[] steps) =>
        Step(name, value, note) with
        {
            Fields = steps,
        };

    public Field Hidden(string name, ReadOnlySpan<byte> value, string note) => Step(name, showSecrets ? Hex.Encode(value) : Mask, note);

    public Field OfPhrase(Phrase phrase)
    {
        var bits = phrase.WordCount / 3;
        return Stage(
            "phrase",
            $"{phrase.WordCount} words, {phrase.Language}",
            "A random number, written so that people can copy it (BIP39).",
            Hidden("words", phrase.Reveal, "Each is one of a list of 2,048, so it stands for 11 bits."),
            Hidden("word numbers", () => string.Join(' ', Entropy.ToIndexes(phrase.EntropyBytes)), "Their places in the list, from 0."),
            Hidden("entropy", phrase.EntropyBytes, $"The first {bits * 32} of those bits: the random number itself."),
            Hidden(
                "checksum bits",
                () => $"{SHA256.HashData(phrase.EntropyBytes)[0]:b8}"[..bits],
                $"The last {bits} bits, which must be the first of the entropy's SHA-256. One wrong phrase in {1 << bits} passes."
            )
        );
    }

    public Field OfSeed(Seed seed, Secret? passphrase) =>
        Stage(
            "seed",
            passphrase is { Length: > 0 } ? "with a passphrase" : "no passphrase",
            "Every passphrase gives another, equally valid seed.",
            Hidden("salt", () => SaltOf(passphrase), "The word mnemonic, then the passphrase in Unicode's form NFKD."),
            Hidden("seed bytes", seed.Bytes, "PBKDF2 of the words' text and the salt: 2,048 rounds of HMAC-SHA512, to slow down guessing.")
        );

    /// <summary>Walks the path as BIP32 or SLIP-10 does, and gives the private key at its end.</summary>
    public Field OfPath(Seed seed, DerivationPath? path, out Secret key)
    {
        if (path is null)
        {
            key = Secret.Copy(seed.Bytes[..32]);
            return Step("path", "none", "This scheme has no tree of keys: the private key is the seed's first 32 bytes.");
        }

        using var node = Secret.Allocate(64);
        var label = curve == Curve.Ed25519 ? "ed25519 seed" : "Bitcoin seed";
        HMACSHA512.HashData(System.Text.Encoding.ASCII.GetBytes(label), seed.Bytes, node.Writable);
        List<Field> nodes =
        [
            Stage(
                "m",
                "master",
                $"HMAC-SHA512 of the seed, keyed with the text \"{label}\".",
                Hidden("key", node.Bytes[..32], "The left half."),
                Hidden("chain code", node.Bytes[32..], "The right half. Without it, a key does not give its children.")
            ),
        ];
        for (var depth = 0; depth < path.Steps.Count; depth++)
        {
            nodes.Add(Descend(node, new DerivationPath(path.Steps.Take(depth + 1))));
        }

        key = Secret.Copy(node.Bytes[..32]);
        var standard = curve == Curve.Ed25519 ? "SLIP-10" : "BIP32";
        return Stage("path", $"{path}", $"The seed is the root of a tree of keys, and each number picks a child ({standard}).", [.. nodes]);
    }

    public Field OfPublicKey(ReadOnlySpan<byte> key)
    {
        if (curve == Curve.Ed25519)
        {
            return OfEdwardsKey(key);
        }

        var point = Secp256k1.PublicKey(key, compressed: false);
        return Stage(
            "public key",
            "secp256k1",
            "The curve's point G, multiplied by the private key. Nobody knows a practical way back.",
            Step("x", point.AsSpan(1, 32), "The point's first coordinate."),
            Step("y", point.AsSpan(33), "Its second: y² = x³ + 7, modulo the prime 2^256 - 2^32 - 977."),
            Step("uncompressed", point, "04, x and y."),
            Step(
                "compressed",
                [(byte)(2 + (point[64] & 1)), .. point[1..33]],
                "02 if y is even or 03 if odd, then x. The equation gives y."
            )
        );
    }

    private static string SaltOf(Secret? passphrase)
    {
        using var normal = passphrase is null ? Secret.Allocate(0) : Unicode.Nfkd(passphrase);
        return "mnemonic" + normal.RevealText();
    }

    private Field Hidden(string name, Func<string> value, string note) => Step(name, showSecrets ? value() : Mask, note);

    private Field Descend(Secret node, DerivationPath path)
    {
        var hardened = path.Steps[^1] >= DerivationPath.Hardened;
        using var data = Secret.Allocate(37);
        (hardened ? node.Bytes[..32] : Secp256k1.PublicKey(node.Bytes[..32])).CopyTo(data.Writable[(hardened ? 1 : 0)..]);
        BinaryPrimitives.WriteUInt32BigEndian(data.Writable[33..], path.Steps[^1]);
        using var mixed = Secret.Take(HMACSHA512.HashData(node.Bytes[32..], data.Bytes));
        var kept = curve == Curve.Ed25519 ? 0 : 32;
        if (kept > 0 && !Secp256k1.TryAdd(node.Writable[..32], mixed.Bytes[..32]))
        {
            throw HdKey.NoSuchChild();
        }

        mixed.Bytes[kept..].CopyTo(node.Writable[kept..]);
        return Stage(
            $"{path}",
            hardened ? "hardened" : "normal",
            hardened ? "Only the parent's private key gives this child." : "A watch-only wallet can follow this step with public keys.",
            Hidden(
                "data",
                data.Bytes,
                hardened
                    ? "00, the parent's private key, and the number plus 2^31 in 4 bytes."
                    : "The parent's compressed public key, and the number in 4 bytes."
            ),
            Hidden("HMAC", mixed.Bytes, "HMAC-SHA512 of the data, keyed with the parent's chain code."),
            Hidden(
                "key",
                node.Bytes[..32],
                kept == 0 ? "The left half." : "The left half plus the parent's key, modulo the curve's order."
            ),
            Hidden("chain code", node.Bytes[32..], "The right half.")
        );
    }

    // RFC 8032, section 5.1.5.
    private Field OfEdwardsKey(ReadOnlySpan<byte> key)
    {
        using var hash = Secret.Take(SHA512.HashData(key));
        using var scalar = Secret.Copy(hash.Bytes[..32]);
        scalar.Writable[0] &= 0xF8;
        scalar.Writable[31] = (byte)((scalar.Bytes[31] & 0x7F) | 0x40);
        var encoded = Ed25519.PublicKey(key);
        byte[] y = [(byte)(encoded[31] & 0x7F), .. Enumerable.Reverse(encoded[..31])];
        return Stage(
            "public key",
            "Ed25519",
            "The curve's base point, multiplied by a number made from the private key (RFC 8032).",
            Hidden("SHA-512", hash.Bytes, "The hash of the private key. Its right half is used only in signing."),
            Hidden("scalar", scalar.Bytes, "The left half, lowest byte first, with bits 0, 1, 2 and 255 cleared and bit 254 set."),
            Step("y", y, "The second coordinate of scalar × base point."),
            Step(
                "x",
                encoded[31] >> 7 == 0 ? "even" : "odd",
                "The curve's equation leaves two values of x for each y, so one bit is enough."
            ),
            Step("compressed", encoded, "y, lowest byte first, with the top bit set if x is odd. Ed25519 keys have no other form.")
        );
    }
}
