namespace Satchel.Markets;

/// <summary>The errors of transport and JSON reading are shared with the chains, and speak of a node. Here they name the exchange.</summary>
internal static class ExchangeErrors
{
    public static async Task<T> From<T>(this Task<T> request, string exchange)
    {
        try
        {
            return await request;
        }
        catch (EndpointException error) when (error.Flaw is not null || error.Code == "unreachable")
        {
            throw new EndpointException(
                error.Code,
                error.Flaw is { } flaw
                    ? $"The reply of {exchange} makes no sense: {flaw}. Check that the URL is that of its API."
                    : error.Message.Replace("Is the node running?", $"Is {exchange} open to this machine?")
            );
        }
    }
}
