using System.Numerics;
using Satchel.Keys;

namespace Satchel.Groat.Node;

/// <summary>Stands in for a pool: it mines a block for each submission at once, which the ledger judges like any other.</summary>
internal sealed class InstantMiner(TimeProvider clock)
{
    public static EndpointException InDoubt(SatchelException error) =>
        new(error.Code, $"Whether the chain holds the payment is not known. {error.Message}", error);

    /// <summary>Mines one block of the payments that are new and valid.</summary>
    public Violation?[] Mine(Ledger ledger, Payment[] payments, CancellationToken cancellation)
    {
        var (accounts, chosen) = (new AccountChanges(ledger.Reader.Account), new OrderedDictionary<Hash, Payment>());
        var violations = new Violation?[payments.Length];
        foreach (var (index, payment) in payments.Index())
        {
            if (
                !chosen.ContainsKey(payment.Id)
                && ledger.Reader.PositionOf(payment.Id) is null
                && (violations[index] = Check(ledger, payment, accounts)) is null
            )
            {
                chosen.Add(payment.Id, payment);
            }
        }

        var refusal = chosen.Count == 0 ? null : AddBlock(ledger, [.. chosen.Values], cancellation);
        return [.. payments.Zip(violations, (payment, violation) => chosen.ContainsKey(payment.Id) ? refusal : violation)];
    }

    /// <summary>Pays from the development account, and returns the payment's id.</summary>
    public Hash Faucet(Ledger ledger, AccountId payee, BigInteger units, CancellationToken cancellation)
    {
        var faucet = ledger.Reader.Account(DevelopmentAccount.Id);
        if (units > faucet.Balance)
        {
            throw SatchelException.Failed("insufficient-funds", $"The faucet holds only {Coin.Of(faucet.Balance)}. Ask for less.");
        }

        var key = DevelopmentAccount.PrivateKey;
        var terms = PaymentTerms.Create(Ed25519.PublicKey(key), payee, (ulong)units, fee: 0, faucet.Nonce);
        var payment = Payment.Sign(terms, ledger.Genesis.Hash, key);
        return Mine(ledger, [payment], cancellation) is [{ } violation]
            ? throw SatchelException.Failed(violation.Code, violation.Message)
            : payment.Id;
    }

    private static Violation? Check(Ledger ledger, Payment payment, AccountChanges accounts)
    {
        const string NoPool = " The embedded chain has no pool for it to wait in: broadcast the earlier payments first.";
        var violation = PaymentRules.Check(ledger.Genesis, payment) ?? StateRules.Apply(payment.Terms, accounts);
        return violation?.Code == Rule.NonceGap ? violation with { Message = violation.Message + NoPool } : violation;
    }

    private Violation? AddBlock(Ledger ledger, Payment[] payments, CancellationToken cancellation)
    {
        // This chain has no other clock to agree with, so setting the machine's back must not lock its owner out.
        var now = Math.Max(clock.GetUtcNow().ToUnixTimeMilliseconds(), ledger.Reader.Tip.Header.Time);
        var block = new Block(Miner.Solve(ledger.Draft(payments, DevelopmentAccount.Id, now), cancellation), payments);
        try
        {
            return ledger.Add(block, now).Violation;
        }
        catch (SatchelException error)
        {
            throw InDoubt(error);
        }
    }
}
