namespace Satchel.Wallet;

/// <summary>Which nodes may be told a wallet's addresses without the user asking for it.</summary>
internal static class OwnNodes
{
    /// <summary>True for an embedded chain, and for a node on this machine that the user gave or saved. Anyone may listen on a default port.</summary>
    public static bool HasOwnNode(this Surroundings surroundings, Network network, string? url)
    {
        try
        {
            return surroundings.ConnectionTo(network, url).Endpoint is { } endpoint
                ? endpoint.Uri.IsLoopback && (url is not null || surroundings.Home.Settings.Read().Networks.ContainsKey(network.Name))
                : network.Kind == NetworkKind.Local;
        }
        catch (SatchelException)
        {
            return false;
        }
    }
}
