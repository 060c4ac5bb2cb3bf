namespace Satchel.Solana;

/// <summary>What one owner has of one token.</summary>
/// <param name="Mint">The token.</param>
/// <param name="Amount">The sum of the owner's accounts.</param>
/// <param name="Frozen">How much of it cannot be sent.</param>
/// <param name="Accounts">The token accounts.</param>
internal sealed record Holding(Mint Mint, Amount Amount, Amount Frozen, IReadOnlyList<Address> Accounts)
{
    /// <summary>An owner's balances under both token programs, empty accounts included, in order of symbol and mint.</summary>
    /// <param name="client">A connection to a Solana network.</param>
    /// <param name="owner">A wallet's address.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Task<IReadOnlyList<Holding>> ListAsync(IChainClient client, Address owner, CancellationToken cancellation) =>
        client is SolanaClient solana
            ? new TokenReader(solana).HoldingsAsync(Pubkey.Of(owner), cancellation)
            : throw new ArgumentException("The client is not a Solana one.", nameof(client));
}
