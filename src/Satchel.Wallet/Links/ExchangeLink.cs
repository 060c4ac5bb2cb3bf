using Satchel.Markets;

namespace Satchel.Wallet;

/// <summary>A linked account. One whose file cannot be read has a <paramref name="Problem"/>, which asking for its holdings throws.</summary>
internal sealed record ExchangeLink(string Name, string Exchange, Endpoint? Endpoint = null, SatchelException? Problem = null);

/// <summary>A link that is yet to be made, with its name and address checked.</summary>
internal sealed record NewLink(string Name, AccountKind Kind, Endpoint Endpoint);

/// <summary>What checking a new key found. <paramref name="Powers"/> is null where the exchange does not say.</summary>
internal sealed record LinkCheck(int Assets, IReadOnlyList<string>? Powers);
