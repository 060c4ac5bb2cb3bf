namespace Satchel.Markets;

/// <summary>The usual names of assets that an exchange lists under its own. A name that no table knows stays as it is.</summary>
internal static class AssetNames
{
    // Only Kraken's older assets have an X or Z in front: stripping by rule would ruin XTZ and ZRX.
    private static readonly Dictionary<string, string> Kraken = new()
    {
        ["XXBT"] = "BTC",
        ["XBT"] = "BTC",
        ["XXDG"] = "DOGE",
        ["XDG"] = "DOGE",
        ["XETH"] = "ETH",
        ["ETH2"] = "ETH",
        ["XETC"] = "ETC",
        ["XLTC"] = "LTC",
        ["XMLN"] = "MLN",
        ["XREP"] = "REP",
        ["XXLM"] = "XLM",
        ["XXMR"] = "XMR",
        ["XXRP"] = "XRP",
        ["XZEC"] = "ZEC",
        ["ZAUD"] = "AUD",
        ["ZCAD"] = "CAD",
        ["ZEUR"] = "EUR",
        ["ZGBP"] = "GBP",
        ["ZJPY"] = "JPY",
        ["ZUSD"] = "USD",
    };

    // Staked with a bonding period, whose days follow the name. Other digits are part of a name, as in API3.
    private static readonly Dictionary<string, string> KrakenBonded = new()
    {
        ["DOT28"] = "DOT",
        ["KSM07"] = "KSM",
        ["ATOM21"] = "ATOM",
        ["SOL03"] = "SOL",
    };

    private static readonly Dictionary<string, string> Binance = new() { ["LDO"] = "LDO", ["LDBAKET"] = "BAKE" };

    private static readonly HashSet<string> BinanceEarn =
    [
        "BTC",
        "ETH",
        "BNB",
        "SOL",
        "USDT",
        "USDC",
        "FDUSD",
        "XRP",
        "ADA",
        "DOGE",
        "LDO",
    ];

    /// <summary>Staked and reward balances count as the asset. Tokenized ones (<c>.T</c>) keep their suffix: they are no coins.</summary>
    public static string FromKraken(string name)
    {
        var plain = name is [_, .., '.', 'S' or 'M' or 'B' or 'F'] ? name[..^2] : name;
        return Kraken.GetValueOrDefault(plain) ?? KrakenBonded.GetValueOrDefault(plain) ?? plain;
    }

    /// <summary>Flexible Earn puts LD before a name. It is dropped only where the rest is known, or among the <paramref name="listed"/>.</summary>
    public static string FromBinance(string name, IReadOnlySet<string> listed) =>
        Binance.GetValueOrDefault(name)
        ?? (name is ['L', 'D', .. var rest] && (BinanceEarn.Contains(rest) || listed.Contains(rest)) ? rest : name);
}
