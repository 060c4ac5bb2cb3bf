using System.Buffers.Binary;
using System.Text.RegularExpressions;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>Explains the 82 bytes of an extended key (BIP32), public or private.</summary>
internal static partial class ExtendedKeyExplanation
{
    public const string Kind = "bitcoin-extended-key";

    private const int Length = 82;

    public static Explanation? Read(Specimen specimen)
    {
        if (specimen is not { Form: SpecimenForm.Text, Text: { } text } || !(specimen.IsInsisted || Shape().IsMatch(text)))
        {
            return null;
        }

        // Damaged text may be a private key whatever it starts with, so nothing of it is shown.
        using var payload = Base58Check.TryDecode(text, Length - 4);
        if (payload is not { Length: Length - 4 } || !Shape().IsMatch(text) || !Base58.TryDecode(text, Length, out var decoded))
        {
            return new Explanation(Kind, "A damaged extended key.", [])
            {
                Fault = new(0, "Its checksum, length or version is wrong, so a character may be mistyped or missing. Capitals matter."),
                IsSecret = !Shape().IsMatch(text) || text[3] == 'v',
            };
        }

        using var whole = Secret.Take(decoded);
        return Read(whole.Bytes, text[..4], specimen.ShowSecrets);
    }

    private static Explanation Read(ReadOnlySpan<byte> bytes, string prefix, bool showSecrets)
    {
        var key = bytes[45..78];
        var isPrivate = prefix[3] == 'v';
        var isSecret = isPrivate || key[0] is not (2 or 3);
        string Shown(ReadOnlySpan<byte> part) => isSecret && !showSecrets ? "hidden (--show-secrets shows it)" : Hex.Encode(part);

        var child = BinaryPrimitives.ReadUInt32BigEndian(bytes[9..]);
        List<Field> fields =
        [
            new(
                "version",
                $"0x{Hex.Encode(bytes[..4])}: {prefix}",
                0,
                4,
                "Tells the network, public or private, and at times the kind of address."
            ),
            new("depth", $"{bytes[4]}", 4, 1, "How many steps below the master key it lies. An account's key usually lies at 3."),
            new(
                "parent fingerprint",
                Hex.Encode(bytes[5..9]),
                5,
                4,
                "The start of the hash of the parent's public key; zero for a master key."
            ),
            new(
                "child number",
                PsbtKeys.Step(child),
                9,
                4,
                "The last step of its path. A hardened step (') needs the parent's private key."
            ),
            new("chain code", Shown(bytes[13..45]), 13, 32, "Mixed into each child, so that the key alone does not reveal its children."),
            isPrivate
                ? new("private key", Shown(key), 45, 33, "A zero byte, and the number that spends the coins.")
                : new("public key", Shown(key), 45, 33, "02 or 03 for an even or odd y, and the point's x."),
            new("checksum", Shown(bytes[78..]), 78, 4, "The start of the rest's double SHA-256. It catches typing errors."),
        ];
        Fault? fault =
            bytes[4] == 0 && bytes[5..13].ContainsAnyExcept((byte)0) ? new(5, "It claims to be a master key, yet has a parent.")
            : isPrivate && (key[0] != 0 || !Secp256k1.IsPrivateKey(key[1..])) ? new(45, "What it holds is not a private key.")
            : !isPrivate && (isSecret || !NBitcoin.PubKey.TryCreatePubKey(key, out _)) ? new(45, "What it holds is not a public key.")
            : null;
        if (fault is null)
        {
            var fingerprint = ExtendedKey.FingerprintOf(isPrivate ? Secp256k1.PublicKey(key[1..]) : key);
            fields.Add(new("fingerprint", Hex.Encode(fingerprint), 0, 0, "What its children name as their parent."));
        }

        var summary =
            fault is not null ? "A damaged extended key."
            : isPrivate ? $"An extended private key ({prefix}) at depth {bytes[4]}, which spends from every address below it."
            : $"An extended public key ({prefix}) at depth {bytes[4]}, which reveals the addresses below it but cannot spend.";
        return new Explanation(Kind, summary, [.. fields.Where(field => fault is null || field.Offset < fault.Offset)])
        {
            Fault = fault,
            IsSecret = isSecret,
            Bytes = isSecret ? default(ReadOnlyMemory<byte>?) : bytes.ToArray(),
        };
    }

    [GeneratedRegex(@"\A([xyztuvYZUV](pub|prv)|[LMt]t(ub|pv))[0-9A-Za-z]{20}")]
    private static partial Regex Shape();
}
