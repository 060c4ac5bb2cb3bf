namespace Satchel.Cli;

internal static class BitcoinCommands
{
    public static SatchelCommand Create() => new("btc", "Coins and PSBTs on Bitcoin and Litecoin.", ["satchel btc utxos -n bitcoin-signet"], [PsbtCommands.Create()]);
}
