namespace Satchel.Bitcoin;

/// <summary>How one network of the Bitcoin family writes addresses and keys.</summary>
/// <param name="Name">The built-in network.</param>
/// <param name="CoinType">The second step of a path (SLIP-44), which is 1 on all test networks.</param>
/// <param name="Prefix">What a segwit address has before its 1.</param>
/// <param name="KeyHashVersion">The first byte of a P2PKH address.</param>
/// <param name="ScriptHashVersion">The first byte of a P2SH address.</param>
/// <param name="KeyVersion">The first byte of a WIF key.</param>
internal sealed record NetworkRules(string Name, int CoinType, string Prefix, byte KeyHashVersion, byte ScriptHashVersion, byte KeyVersion)
{
    // Litecoin also reads Bitcoin's P2SH versions. Satchel does not, since such an address more likely is Bitcoin's.
    public static IReadOnlyList<NetworkRules> All { get; } =
    [
        new("bitcoin", 0, "bc", 0, 5, 128),
        new("bitcoin-signet", 1, "tb", 111, 196, 239),
        new("bitcoin-testnet4", 1, "tb", 111, 196, 239),
        new("bitcoin-regtest", 1, "bcrt", 111, 196, 239),
        new("litecoin", 2, "ltc", 48, 50, 176),
        new("litecoin-regtest", 1, "rltc", 111, 58, 239),
    ];

    public static NetworkRules Of(Network network) =>
        All.FirstOrDefault(rules => rules.Name == network.Base)
        ?? throw new ArgumentException($"{network} is not a network of the Bitcoin family.", nameof(network));
}
