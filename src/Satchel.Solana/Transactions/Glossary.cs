namespace Satchel.Solana;

/// <summary>Names that a transaction's bytes do not hold. They change how amounts and payees are called, never a number.</summary>
internal sealed record Glossary(Asset Coin)
{
    /// <summary>Tokens whose symbol is known.</summary>
    public IReadOnlyList<Asset> Tokens { get; init; } = [];

    /// <summary>The owners of token accounts.</summary>
    public IReadOnlyDictionary<Pubkey, Pubkey> Owners { get; init; } = new Dictionary<Pubkey, Pubkey>();

    /// <summary>What token accounts hold. A plain <c>Transfer</c> names neither mint nor decimals.</summary>
    public IReadOnlyDictionary<Pubkey, Asset> Holdings { get; init; } = new Dictionary<Pubkey, Asset>();

    public Asset Token(string mint, int decimals) =>
        Tokens.FirstOrDefault(token => token.Token == mint && token.Decimals == decimals)
        ?? new Asset(TokenSymbol.Tame(null, Coin), decimals, mint);
}
