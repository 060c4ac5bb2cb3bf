using NBitcoin.DataEncoders;

namespace Satchel.Bitcoin;

/// <summary>The inverse of <see cref="Destination.Parse"/>.</summary>
internal static class ScriptAddress
{
    /// <summary>The address that an output script pays; null for a script that has none, such as a bare key or OP_RETURN.</summary>
    public static Address? Of(Network network, ReadOnlySpan<byte> script)
    {
        var rules = NetworkRules.Of(network);
        return script switch
        {
            [0x76, 0xA9, 20, .. { Length: 20 } hash, 0x88, 0xAC] => new Address(Base58Check.Encode([rules.KeyHashVersion, .. hash])),
            [0xA9, 20, .. { Length: 20 } hash, 0x87] => new Address(Base58Check.Encode([rules.ScriptHashVersion, .. hash])),
            _ when WitnessVersionOf(script) is { } version => new Address(
                Encoders.Bech32(rules.Prefix).Encode(version, script[2..].ToArray())
            ),
            _ => null,
        };
    }

    /// <summary>BIP141: a version and one push of 2 to 40 bytes, or of 20 or 32 for version 0. Null for any other script.</summary>
    public static byte? WitnessVersionOf(ReadOnlySpan<byte> script) =>
        script switch
        {
            [0, 20 or 32, ..] when script[1] == script.Length - 2 => 0,
            [>= 0x51 and <= 0x60, >= 2 and <= 40, ..] when script[1] == script.Length - 2 => (byte)(script[0] - 0x50),
            _ => null,
        };
}
