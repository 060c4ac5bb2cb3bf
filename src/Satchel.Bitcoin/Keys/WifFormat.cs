using System.Text.RegularExpressions;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>Wallet Import Format: Base58Check of a network's byte, the key, and 01 if its public key is compressed.</summary>
internal sealed partial class WifFormat(IReadOnlyList<Network> networks) : IKeyFormat
{
    public string Name => "wif";

    public bool CanWrite => true;

    /// <summary>The test networks share one first byte; the first of them is named.</summary>
    public LoneKey? Read(KeyFile file, Func<Secret> password)
    {
        if (Shape().Match(file.Text ?? "") is not { Success: true } match)
        {
            return null;
        }

        // A key alone means the default scheme, so dropping another label would show an address that is not the user's.
        if (match.Groups["label"].Value is ("p2pkh:" or "p2wpkh-p2sh:") and var label)
        {
            throw SatchelException.BadInput(
                "bad-key",
                $"This key has Electrum's label '{label}', which names its kind of address. Remove the label, and give "
                    + $"--scheme {(label == "p2pkh:" ? "legacy" : "nested")} wherever you use the key."
            );
        }

        using var payload = Base58Check.TryDecode(match.Groups["key"].ValueSpan, 40)
            ?? throw Damaged("its checksum is wrong, so a character is mistyped or missing. Capitals matter");
        if (payload.Bytes is not ({ Length: 33 } or { Length: 34 } and [.., 1]) || !Secp256k1.IsPrivateKey(payload.Bytes[1..33]))
        {
            throw Damaged("what it holds is not a private key");
        }

        var version = payload.Bytes[0];
        var network = networks.FirstOrDefault(network => NetworkRules.Of(network).KeyVersion == version)
            ?? throw Damaged("it belongs to a coin other than Bitcoin and Litecoin");
        return new LoneKey(Secret.Copy(payload.Bytes[1..33]), network) { Uncompressed = payload.Length == 33 };
    }

    public Secret Write(LoneKey key, Func<Secret> password)
    {
        using var payload = Secret.Take([NetworkRules.Of(key.Network).KeyVersion, .. key.Key.Bytes, 1]);
        return Secret.FromText(Base58Check.Encode(key.Uncompressed ? payload.Bytes[..^1] : payload.Bytes) + "\n");
    }

    private static SatchelException Damaged(string why) =>
        SatchelException.BadInput("bad-key", $"This looks like a WIF key, but {why}. Copy it again from its source.");

    // A key has 51 or 52 characters, and is not all hex. Electrum writes the kind of address in front.
    [GeneratedRegex(@"\A(?<label>p2pkh:|p2wpkh:|p2wpkh-p2sh:)?(?!(?:0x)?[0-9a-fA-F]+\z)(?<key>[0-9A-Za-z]{49,54})\z")]
    private static partial Regex Shape();
}
