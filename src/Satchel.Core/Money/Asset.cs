using System.Numerics;

namespace Satchel.Core;

/// <summary>A coin or token. Two assets are the same when symbol, decimals and token address agree.</summary>
/// <param name="Symbol">The ticker, such as <c>ETH</c>. A token's is its own claim.</param>
/// <param name="Decimals">How many decimal places one whole coin has.</param>
/// <param name="Token">The contract or mint; null for a network's own coin.</param>
public sealed record Asset(string Symbol, int Decimals, string? Token = null)
{
    /// <summary>Further names that may follow a number, such as <c>gwei</c>.</summary>
    public IReadOnlyList<Denomination> Denominations { get; init; } = [];

    public Amount Zero => new(BigInteger.Zero, this);

    /// <summary>An amount counted in the smallest unit.</summary>
    public Amount FromUnits(BigInteger units) => new(units, this);

    public bool Equals(Asset? other) => other is not null && (Symbol, Decimals, Token) == (other.Symbol, other.Decimals, other.Token);

    public override int GetHashCode() => HashCode.Combine(Symbol, Decimals, Token);
}

/// <summary>A named multiple of an asset's smallest unit: one of it is 10^<paramref name="Decimals"/> units.</summary>
public sealed record Denomination(string Name, int Decimals);
