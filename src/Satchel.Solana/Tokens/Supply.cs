namespace Satchel.Solana;

/// <summary>All the SOL of a cluster, as its node counts it. Locked stake and a list of reserve accounts do not circulate.</summary>
internal sealed record Supply(Amount Total, Amount Circulating, Amount NonCirculating)
{
    public static async Task<Supply> ReadAsync(SolanaClient client, CancellationToken cancellation)
    {
        var options = SolanaNode.Confirmed(("excludeNonCirculatingAccountsList", true));
        var supply = (await client.Node.Rpc.CallAsync("getSupply", [options], cancellation))["value"];
        return new Supply(Read("total"), Read("circulating"), Read("nonCirculating"));

        Amount Read(string name) => client.Network.Coin.FromUnits(supply[name].Count);
    }
}
