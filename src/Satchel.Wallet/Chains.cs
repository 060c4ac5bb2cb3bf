using Satchel.Bitcoin;
using Satchel.Ethereum;
using Satchel.Groat.Node;
using Satchel.Solana;

namespace Satchel.Wallet;

/// <summary>The chains that Satchel knows. This is the only place that names them.</summary>
public static class Chains
{
    /// <summary>The first chain's first network is the default.</summary>
    public static IReadOnlyList<IChain> All { get; } =
    [EmbeddedGroat.CreateChain(), new BitcoinChain(), new EthereumChain(), new SolanaChain()];

    public static IEnumerable<Network> BuiltInNetworks => All.SelectMany(chain => chain.Networks);
}
