using System.Security.Cryptography;
using NBitcoin.Crypto;
using NBitcoin.DataEncoders;
using Satchel.Keys;
using static Satchel.Core.Worked;

namespace Satchel.Bitcoin;

internal sealed partial class BitcoinChain : IAddressSteps
{
    Scheme? IAddressSteps.UncompressedScheme(Network network) => SchemesOf(network).Single(scheme => scheme.Name == "legacy");

    IReadOnlyList<Field> IAddressSteps.AddressSteps(Network network, Scheme scheme, byte[] publicKey)
    {
        var rules = NetworkRules.Of(network);
        List<Field> steps = [];
        if (scheme.Name == "taproot")
        {
            AddWitnessSteps(steps, rules, 1, AddTweakSteps(steps, publicKey[1..]));
            return steps;
        }

        var hash = AddHashSteps(steps, "key", publicKey, publicKey.Length == 65 ? "the uncompressed key" : "the compressed key");
        if (scheme.Name == "segwit")
        {
            AddWitnessSteps(steps, rules, 0, hash);
        }
        else if (scheme.Name == "nested")
        {
            byte[] script = [0, 20, .. hash];
            steps.Add(
                Step("redeem script", script, "OP_0 and a push of the key hash: a segwit output, wrapped so that old wallets can pay it.")
            );
            AddBase58Steps(steps, rules.ScriptHashVersion, "script", AddHashSteps(steps, "script", script, "the redeem script"));
        }
        else
        {
            AddBase58Steps(steps, rules.KeyHashVersion, "key", hash);
        }

        return steps;
    }

    private static byte[] AddHashSteps(List<Field> steps, string name, byte[] data, string what)
    {
        var sha = SHA256.HashData(data);
        var hash = Hashes.RIPEMD160(sha);
        steps.Add(Step($"{name} SHA-256", sha, $"SHA-256 of {what}, as bytes and not as hex text."));
        steps.Add(Step($"{name} hash", hash, $"RIPEMD-160 of that, together called HASH160. The {name} itself is shown only to spend."));
        return hash;
    }

    private static byte[] AddTweakSteps(List<Field> steps, byte[] x)
    {
        var tag = SHA256.HashData("TapTweak"u8);
        var tweak = SHA256.HashData([.. tag, .. tag, .. x]);
        var output = (Secp256k1.AddToPublicKey([2, .. x], tweak) ?? throw HdKey.NoSuchChild())[1..];
        steps.Add(Step("internal key", x, "Taproot keeps x alone, and means the point with that x and an even y (BIP340)."));
        steps.Add(Step("tag hash", tag, "SHA-256 of the text TapTweak. It keeps the next hash apart from hashes made for other uses."));
        steps.Add(Step("tweak", tweak, "SHA-256 of the tag hash twice and the internal key. It commits to having no scripts (BIP86)."));
        steps.Add(Step("output key", output, "The x of the internal point + tweak × G. The address holds this key, not a hash of it."));
        return output;
    }

    private static void AddWitnessSteps(List<Field> steps, NetworkRules rules, byte version, byte[] program)
    {
        steps.Add(Step("witness version", $"{version}", "Picks the rules for spending: 0 is segwit (BIP141), 1 is taproot (BIP341)."));
        steps.Add(
            Step(
                "output script",
                [version == 0 ? (byte)0 : (byte)0x51, (byte)program.Length, .. program],
                $"What a payment to the address holds: OP_{version} and a push of the {program.Length} bytes, which the address spells."
            )
        );
        steps.AddRange(
            Bech32Steps.Of(rules.Prefix, Encoders.Bech32(rules.Prefix).Encode(version, program), version == 0 ? "bech32" : "bech32m")
        );
    }

    private static void AddBase58Steps(List<Field> steps, byte version, string name, byte[] hash)
    {
        byte[] payload = [version, .. hash];
        var once = SHA256.HashData(payload);
        var twice = SHA256.HashData(once);
        byte[] whole = [.. payload, .. twice[..4]];
        steps.Add(Step("version byte", [version], $"Says that a {name} hash of this network follows, and decides the first character."));
        steps.Add(Step("payload", payload, $"The version byte and the {name} hash."));
        steps.Add(Step("first SHA-256", once, "SHA-256 of the payload."));
        steps.Add(Step("second SHA-256", twice, "SHA-256 of the first."));
        steps.Add(Step("checksum", twice.AsSpan(0, 4), "Its first 4 bytes. A mistyped address passes once in about four billion times."));
        steps.Add(Step("address bytes", whole, "The payload and the checksum."));
        steps.Add(Step("address", Base58.Encode(whole), "Those bytes as a number in base 58, without 0, O, I and l. A leading 00 is a 1."));
    }
}
