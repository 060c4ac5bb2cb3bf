using System.Numerics;

namespace Satchel.Solana;

/// <summary>Refuses a transaction that its payer cannot afford, or that leaves an account under the rent-exempt minimum.</summary>
internal sealed class Solvency(SolanaNode node, Asset coin)
{
    /// <summary><paramref name="slack"/> is by how much the fee of another plan for the same payment may be higher.</summary>
    public async Task CheckAsync(
        Message message,
        AvailableLamports available,
        Amount fee,
        Amount rent,
        Amount slack,
        CancellationToken cancellation
    )
    {
        var payments = message.Movements(new Glossary(coin)).Where(movement => movement.Amount.Asset == coin).ToList();
        var total = Total(payments);
        if (!rent.IsZero && total + fee + rent > available.Free)
        {
            throw SatchelException.Failed(
                "insufficient-funds",
                $"Not enough funds: this needs {total + fee + rent}, of which {rent} is rent for new accounts, and the account has "
                    + $"{available.Free} free. Fund the account first."
            );
        }

        // With a priority fee no exact "most" can be promised: the next plan's fee differs, and a lamport left over is refused.
        if (!slack.IsZero && total + fee > available.Free && available.Free > fee)
        {
            throw SatchelException.Failed(
                "insufficient-funds",
                $"Not enough funds: this needs {total} and a fee of at least {fee}, and the account has {available.Free} free. "
                    + "Send max for all that the fee leaves."
            );
        }

        Funds.Resolve(total, available.Balance, available.Reserved, fee);
        var minimum = coin.FromUnits(await node.RentAsync(0, cancellation));
        Rent.CheckFeePayer(available, minimum, fee);

        // An account that the transaction also uses otherwise may be created or resized by it, which the simulation judges.
        var others = message
            .Calls()
            .Where(call => !call.Is(ProgramIds.System, "Transfer"))
            .SelectMany(call => call.Instruction.Accounts, (_, index) => message.Keys[index])
            .ToHashSet();
        var payees = payments
            .Where(payment => payment.To != message.Payer && !others.Contains(payment.To))
            .GroupBy(payment => payment.To)
            .ToList();
        foreach (var (payee, account) in payees.Zip(await node.AccountsAsync(payees.Select(payee => payee.Key), cancellation)))
        {
            await Rent.CheckPayeeAsync(node, payee.Key, account, Total(payee), cancellation);
        }

        Rent.CheckPayer(available, minimum, coin.FromUnits(message.LamportsSent(coin)), fee + rent, slack);

        Amount Total(IEnumerable<Movement> some) => coin.FromUnits(some.Aggregate(BigInteger.Zero, (sum, one) => sum + one.Amount.Units));
    }
}
