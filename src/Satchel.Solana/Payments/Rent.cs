using System.Numerics;

namespace Satchel.Solana;

/// <summary>An account holds nothing, or at least a minimum that grows with its data. The minimum always comes from the node.</summary>
internal static class Rent
{
    public static async Task CheckPayeeAsync(
        SolanaNode node,
        Pubkey payee,
        AccountInfo? account,
        Amount amount,
        CancellationToken cancellation
    )
    {
        var minimum = amount.Asset.FromUnits(await node.RentAsync(account?.Data.Length ?? 0, cancellation));
        var held = amount.Asset.FromUnits(account?.Lamports ?? 0);
        if (!amount.IsZero && held + amount < minimum)
        {
            throw SatchelException.Failed(
                "below-rent",
                $"{payee} would hold {held + amount}, under the rent-exempt minimum of {minimum}. "
                    + $"The least that it can be sent is {minimum - held}."
            );
        }
    }

    /// <summary>Refuses to leave the payer with dust.</summary>
    /// <param name="available">What the payer has.</param>
    /// <param name="minimum">The rent-exempt minimum of a wallet.</param>
    /// <param name="sent">The SOL that goes to others.</param>
    /// <param name="costs">Fee and rent.</param>
    /// <param name="slack">By how much the fee of another plan may be higher, so that the advice holds for that one too.</param>
    public static void CheckPayer(AvailableLamports available, Amount minimum, Amount sent, Amount costs, Amount slack)
    {
        var left = available.Free - sent - costs;
        if (left.IsZero || !(left < minimum))
        {
            return;
        }

        var most = available.Free - costs - slack - minimum;
        throw SatchelException.Failed(
            "below-rent",
            $"This would leave {left} in the account, under the rent-exempt minimum of {minimum}. Nothing was signed. "
                + (
                    sent.IsZero ? $"Add at least {minimum - left + slack} to it first."
                    : most.Units > 0 ? $"Send at most {most}, or max to empty the account."
                    : "Send max to empty the account, or fund it first."
                )
        );
    }

    /// <summary>Refuses transactions, each sending so much SOL, that together overdraw the payer or leave it dust at any moment.</summary>
    public static void CheckList(AvailableLamports available, Amount minimum, IReadOnlyList<Amount> sent, Amount fees, Amount rent)
    {
        var needed = sent.Aggregate(fees + rent, (sum, amount) => sum + amount);
        var left = available.Free - needed;
        if (left.Units.Sign < 0)
        {
            throw SatchelException.Failed(
                "insufficient-funds",
                $"Not enough funds: this list needs at least {needed} with its fees{(rent.IsZero ? "" : $" and {rent} of rent")}, "
                    + $"and the account has {available.Free} free. Fund the account first."
            );
        }

        // An account that ends empty holds, once the last fee is taken, just what the last transaction sends; and any may be last.
        if (left < minimum && !(left.IsZero && sent.All(amount => !(amount < minimum))))
        {
            throw SatchelException.Failed(
                "below-rent",
                $"This list would leave {left} in the account, under the rent-exempt minimum of {minimum}. "
                    + $"Add at least {minimum - left} to it first."
            );
        }
    }

    /// <summary>The fee is taken before anything runs, and the rule holds at that moment too, even if the rest is then sent away.</summary>
    public static void CheckFeePayer(AvailableLamports available, Amount minimum, Amount fee)
    {
        if (!(available.Balance < minimum) && available.Balance - fee is { Units.Sign: > 0 } left && left < minimum)
        {
            throw SatchelException.Failed(
                "below-rent",
                $"The fee alone would take the account under the rent-exempt minimum of {minimum}, so it can send nothing, not even max. "
                    + $"Add at least {minimum - left} to it first."
            );
        }
    }

    /// <summary>What a simulated transaction puts into the token accounts that it creates.</summary>
    public static async Task<BigInteger> OfTokenAccountsAsync(
        SolanaNode node,
        IReadOnlyList<Pubkey> accounts,
        Simulation simulation,
        CancellationToken cancellation
    )
    {
        var total = BigInteger.Zero;
        foreach (var (before, after) in (await node.AccountsAsync(accounts, cancellation)).Zip(simulation.Accounts))
        {
            // An address that was sent some SOL beforehand is only topped up.
            if (after is not null && before?.Owner != after.Owner)
            {
                total += BigInteger.Max(0, (BigInteger)await node.RentAsync(after.Data.Length, cancellation) - (before?.Lamports ?? 0));
            }
        }

        return total;
    }
}
