using System.Globalization;

namespace Satchel.Core;

/// <summary>Claims on chains that number each account's transactions.</summary>
internal static class Nonces
{
    private const string GapWarning = "The next free nonce is ";

    public static bool IsGapWarning(string warning) => warning.StartsWith(GapWarning, StringComparison.Ordinal);

    public static string Claim(Address account, ulong nonce) => $"{account}#{nonce}";

    /// <summary>The transactions that claim one of the account's nonces, with that nonce.</summary>
    public static IEnumerable<(ulong Nonce, SignedTransaction Transaction)> ClaimedBy(
        Address account,
        IEnumerable<SignedTransaction> transactions
    )
    {
        var prefix = $"{account}#";
        return from transaction in transactions
               from claim in transaction.Effect.Claims
               where claim.StartsWith(prefix, StringComparison.Ordinal)
               select (ulong.Parse(claim.AsSpan(prefix.Length), CultureInfo.InvariantCulture), transaction);
    }

    /// <summary>The nonce that the options name, or else the lowest that neither the node nor the journal has seen used.</summary>
    /// <param name="account">The payer.</param>
    /// <param name="confirmed">How many of its transactions are in blocks.</param>
    /// <param name="next">That count plus those in the node's pool.</param>
    /// <param name="inFlight">The journal's unsettled transactions.</param>
    /// <param name="options">May hold <see cref="PaymentOption.Nonce"/>.</param>
    /// <param name="warnings">Gets a warning if the nonce leaves a gap.</param>
    public static ulong Choose(
        Address account,
        ulong confirmed,
        ulong next,
        IEnumerable<SignedTransaction> inFlight,
        PaymentOptions options,
        List<string> warnings
    )
    {
        var claimed = ClaimedBy(account, inFlight).Select(claim => claim.Nonce).ToHashSet();
        var free = Math.Max(confirmed, next);
        while (claimed.Contains(free))
        {
            free++;
        }

        if (options.Number(PaymentOption.Nonce) is not { } asked)
        {
            return free;
        }

        if (asked == ulong.MaxValue)
        {
            throw SatchelException.BadInput("bad-option", $"No transaction can have nonce {asked}. The next free one is {free}.");
        }

        if (asked < free || claimed.Contains(asked))
        {
            throw SatchelException.Failed(
                "nonce-taken",
                $"Nonce {asked} is taken by a {(asked < confirmed ? "confirmed" : "pending")} transaction. The next free one is {free}."
            );
        }

        if (asked > free)
        {
            warnings.Add($"{GapWarning}{free}. With nonce {asked} this cannot confirm until every nonce before it is used.");
        }

        return asked;
    }

    /// <summary>The most that the account's unconfirmed transactions can take of an asset. Of those that share a nonce, the dearest counts.</summary>
    public static Amount Reserved(Address account, Asset asset, ulong confirmed, IEnumerable<SignedTransaction> inFlight)
    {
        return ClaimedBy(account, inFlight)
            .Where(claim => claim.Nonce >= confirmed)
            .GroupBy(claim => claim.Nonce)
            .Select(versions => versions.Max(claim => Part(claim.Transaction.Effect.Amount) + Part(claim.Transaction.Effect.Fee)))
            .Aggregate(asset.Zero, (sum, units) => sum + asset.FromUnits(units));

        System.Numerics.BigInteger Part(Amount amount) => amount.Asset.Token == asset.Token ? amount.Units : 0;
    }
}
