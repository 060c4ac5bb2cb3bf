namespace Satchel.Wallet;

/// <summary>Finds the wallet and account behind a journalled transaction.</summary>
internal static class Signers
{
    /// <summary>Null if no wallet has the account that the journal names, or the journal names none.</summary>
    public static (StoredWallet Wallet, Account Account)? Find(this Vault vault, Network network, JournalEntry entry)
    {
        foreach (var wallet in vault.List().Select(listed => listed.Wallet).OfType<StoredWallet>())
        {
            if (entry.Signer is var (scheme, index) && wallet.TryAccount(network, scheme, index) is { } account && account.Address == entry.Transaction.Effect.From)
            {
                return (wallet, account);
            }
        }

        return null;
    }

    /// <summary>An account that the wallet can give without its password; null for any other.</summary>
    public static Account? TryAccount(this StoredWallet wallet, Network network, string? scheme, int index)
    {
        try
        {
            return wallet.AccountOf(network, scheme, index, () => throw SatchelException.Failed("password-needed", "The account was not derived before."));
        }
        catch (SatchelException)
        {
            return null;
        }
    }
}
