using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>A valuation, with where its prices came from and when: it stays on the screen while they move.</summary>
public sealed class ValuedHoldings
{
    internal ValuedHoldings(Valuation valuation, string exchange, DateTimeOffset time) =>
        (Valuation, Exchange, Time) = (valuation, exchange, time);

    internal Valuation Valuation { get; }

    internal string Exchange { get; }

    internal DateTimeOffset Time { get; }
}
