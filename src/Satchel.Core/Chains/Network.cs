namespace Satchel.Core;

/// <summary>What a network's coins are worth.</summary>
public enum NetworkKind
{
    /// <summary>Real money.</summary>
    Main,

    /// <summary>A public network whose coins have no value.</summary>
    Test,

    /// <summary>A private network, which may be started afresh at any time.</summary>
    Local,
}

/// <summary>One network of a chain, such as <c>sepolia</c> of Ethereum.</summary>
/// <param name="Name">What <c>-n</c> calls it.</param>
/// <param name="Chain">The chain whose rules it follows.</param>
/// <param name="Coin">Its own coin, in which fees are paid.</param>
/// <param name="Kind">Whether that coin is real money.</param>
public sealed record Network(string Name, IChain Chain, Asset Coin, NetworkKind Kind)
{
    /// <summary>The built-in network whose address rules this one shares: its own name, unless a user added it.</summary>
    public string Base { get; init; } = Name;

    /// <summary>The endpoint to use when none is given. It may hold credentials and <c>${VARIABLE}</c>.</summary>
    public string? Url { get; init; }

    /// <summary>The endpoints to try, in order, when <see cref="Url"/> gives no usable answer.</summary>
    internal IReadOnlyList<string> FallbackUrls { get; init; } = [];

    /// <summary>An Etherscan-compatible API that lists an address's transactions.</summary>
    internal string? HistoryUrl { get; init; }

    /// <summary>The chain id or genesis hash that an endpoint must report; null to accept any private network.</summary>
    public string? Identity { get; init; }

    /// <summary>
    /// Whether its node is a rehearsal copy of the chain: the user marked it so or, on a connection's network, the node said so. A fork
    /// has a journal of its own, and keeps its <see cref="Kind"/>, since what is signed on it is valid on the real chain.
    /// </summary>
    public bool IsFork { get; init; }

    /// <summary>Whether it has the identity of a chain that others use, which a development node can only pretend to be.</summary>
    internal bool IsPublic =>
        Kind != NetworkKind.Local || Chain.Networks.Any(known => known.Kind != NetworkKind.Local && known.Identity == Identity);

    public override string ToString() => Name;
}
