namespace Satchel.Solana;

internal sealed partial class SolanaChain : ITokenChain
{
    IReadOnlyList<KnownToken> ITokenChain.KnownTokens(string? identity) =>
        identity != Networks[0].Identity
            ? []
            :
            [
                new(new("USDC", 6, "EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v"), "USDC"),
                new(new("USDT", 6, "Es9vMFrzaCERmJfrF4H2FYD4KCoNkY11McCe8BenwNYB"), "USDT"),
                new(new("WSOL", 9, "So11111111111111111111111111111111111111112"), "SOL"),
            ];

    async Task<IReadOnlyList<Amount>?> ITokenChain.ListTokensAsync(IChainClient client, Address holder, CancellationToken cancellation) =>
        [.. (await Holding.ListAsync(client, holder, cancellation)).Select(holding => holding.Amount)];
}
