namespace Satchel.Wallet;

/// <summary>How an account gets paid.</summary>
internal static class Receiving
{
    /// <summary>The address to give out. Where addresses rotate and no node answers, the first will do, and the trouble comes with it.</summary>
    /// <param name="account">The account.</param>
    /// <param name="askNode">Finds the next unused address; called only where addresses rotate.</param>
    public static async Task<(Account Account, SatchelException? Trouble)> AddressAsync(Account account, Func<Task<Account>> askNode)
    {
        try
        {
            return (account.Tree is null ? account : await askNode(), null);
        }
        catch (SatchelException error) when (error is EndpointException || error.Code == "no-endpoint")
        {
            return (account, error);
        }
    }

    /// <summary>Reads what to ask a network's faucet for. Real money has none, unless its node may turn out to be a fork.</summary>
    public static Amount FaucetAmount(Connection connection, string text)
    {
        var network = connection.Network;
        var isBuiltInNode = Chains.BuiltInNetworks.Any(known =>
            known.Url is { } url && Endpoint.Parse(url).Uri == connection.Endpoint?.Uri
        );
        if (
            network.Kind == NetworkKind.Main
            && (connection.Endpoint is null || isBuiltInNode || !network.Chain.HasFaucet(network with { IsFork = true }))
        )
        {
            throw NoFaucet(network);
        }

        return Amount.Parse(text, network.Coin) is { IsZero: false } positive
            ? positive
            : throw SatchelException.BadInput("bad-amount", "Ask for an amount above zero.");
    }

    private static SatchelException NoFaucet(Network network) =>
        SatchelException.BadInput("no-faucet", $"{network} is real money, and has no faucet. Choose a local or test network with -n.");
}
