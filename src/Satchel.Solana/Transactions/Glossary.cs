namespace Satchel.Solana;

/// <summary>Names that a transaction's bytes do not hold. They change how amounts and payees are called, never a number.</summary>
internal sealed record Glossary(Asset Coin)
{
    /// <summary>Tokens whose symbol is known.</summary>
    public IReadOnlyList<Asset> Tokens { get; init; } = [];

    /// <summary>The owners of token accounts.</summary>
    public IReadOnlyDictionary<Pubkey, Pubkey> Owners { get; init; } = new Dictionary<Pubkey, Pubkey>();

    public Asset Token(string mint, int decimals) =>
        Tokens.FirstOrDefault(token => token.Token == mint && token.Decimals == decimals)
        ?? new Asset(TokenSymbol.Tame(null, Coin), decimals, mint);
}
