namespace Satchel.Groat;

/// <summary>What payments and blocks do to accounts. They must have passed <see cref="PaymentRules"/>.</summary>
internal static class StateRules
{
    /// <summary>After a violation the changes are half made, and must be thrown away.</summary>
    public static Violation? Apply(Genesis genesis, Block block, AccountChanges accounts)
    {
        if (block.Hash == genesis.Hash)
        {
            foreach (var grant in genesis.Settings.Grants)
            {
                accounts.Credit(grant.Account, grant.Amount);
            }

            return null;
        }

        foreach (var (index, payment) in block.Payments.Index())
        {
            if ((ScrypRules.CheckWindow(payment.Terms, block.Header.Time) ?? Apply(payment.Terms, accounts)) is { } violation)
            {
                return violation.InPayment(index);
            }
        }

        accounts.Credit(block.Header.Miner, Earnings(genesis, block));
        return null;
    }

    /// <summary>Moves the amount and takes the fee, or changes nothing. A scryp payment's time must suit the block.</summary>
    public static Violation? Apply(PaymentTerms terms, AccountChanges accounts)
    {
        var payer = accounts[terms.Payer];
        if (Check(terms, payer) is { } violation)
        {
            return violation;
        }

        payer = terms.IsScryp ? payer with { ScrypTime = terms.Time } : payer with { Nonce = checked(payer.Nonce + 1) };
        accounts[terms.Payer] = payer with { Balance = checked(payer.Balance - terms.Amount - terms.Fee) };
        accounts.Credit(terms.Payee, terms.Amount);
        return null;
    }

    public static Violation? Check(PaymentTerms terms, AccountState payer) =>
        (terms.IsScryp ? ScrypRules.CheckOrder(terms, payer) : CheckNonce(terms, payer)) ?? CheckFunds(terms, payer);

    /// <summary>The reward and the fees of a valid block. They are paid after its payments, so it cannot spend them itself.</summary>
    public static ulong Earnings(Genesis genesis, Block block) => checked((ulong)(block.Fees + genesis.RewardAt(block.Header.Height)));

    private static Violation? CheckNonce(PaymentTerms terms, AccountState payer) =>
        terms.Nonce < payer.Nonce ? new(Rule.NonceUsed, $"Nonce {terms.Nonce} of {terms.Payer} is used already; its next is {payer.Nonce}.")
        : terms.Nonce > payer.Nonce
            ? new(Rule.NonceGap, $"The payment has nonce {terms.Nonce}, but the next of {terms.Payer} is {payer.Nonce}.")
        : null;

    private static Violation? CheckFunds(PaymentTerms terms, AccountState payer) =>
        checked(terms.Amount + terms.Fee) > payer.Balance
            ? new(
                Rule.InsufficientFunds,
                $"The payment needs {Coin.Of(terms.Amount + terms.Fee)} with its fee, and {terms.Payer} holds {Coin.Of(payer.Balance)}."
            )
            : null;
}
