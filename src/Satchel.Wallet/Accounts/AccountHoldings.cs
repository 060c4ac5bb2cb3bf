namespace Satchel.Wallet;

/// <summary>A saved token's balance, or why it has none that can be trusted.</summary>
internal sealed record HeldToken(SavedToken Token, Balance? Balance, string? Problem);

/// <summary>What an account holds of a network's coin and of the tokens saved for it.</summary>
internal sealed record AccountHoldings(Balance Coin, IReadOnlyList<HeldToken> Tokens)
{
    /// <summary>A token that is gone or has changed does not hide the rest.</summary>
    public static async Task<AccountHoldings> ReadAsync(
        IChainClient client,
        Account account,
        TokenList saved,
        CancellationToken cancellation
    )
    {
        var coin = await client.BalanceAsync(account, client.Network.Coin, cancellation);
        List<HeldToken> tokens = [];
        foreach (var token in saved.All(client.Network))
        {
            try
            {
                var asset = await saved.ResolveAsync(client, token.Name, cancellation);
                tokens.Add(new(token, await client.BalanceAsync(account, asset, cancellation), null));
            }
            catch (SatchelException error) when (error is not EndpointException)
            {
                tokens.Add(new(token, null, error.Message));
            }
        }

        return new(coin, tokens);
    }
}
