using Satchel.Bitcoin;

namespace Satchel.Cli;

internal static class BitcoinCommands
{
    public static SatchelCommand Create() => new("btc", "Coins and PSBTs on Bitcoin and Litecoin.", ["satchel btc utxos -n bitcoin-signet"], [UtxosCommand.Create(), PsbtCommands.Create()]);

    /// <summary>The connection to the network of <c>-n</c>, which must be given.</summary>
    public static async Task<BitcoinClient> BitcoinAsync(this Invocation run) => (BitcoinClient)await run.ConnectAsync(run.OnlineNetwork<BitcoinChain>());
}
