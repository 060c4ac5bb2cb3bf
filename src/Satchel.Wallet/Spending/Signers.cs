namespace Satchel.Wallet;

/// <summary>Finds the wallet and account behind a journalled transaction.</summary>
internal static class Signers
{
    /// <summary>Null if no wallet has the account that signed it.</summary>
    public static (StoredWallet Wallet, Account Account)? Find(this Vault vault, Network network, JournalEntry entry)
    {
        foreach (
            var wallet in vault
                .List()
                .Select(listed => listed.Wallet)
                .OfType<StoredWallet>()
                .Where(wallet => wallet.Kind != WalletKind.Watch)
        )
        {
            if (wallet.SignerOf(network, entry) is { } account)
            {
                return (wallet, account);
            }
        }

        return null;
    }

    /// <summary>The wallet's account that signed the entry, if it has that. For one that was signed elsewhere, the first account is tried.</summary>
    public static Account? SignerOf(this StoredWallet wallet, Network network, JournalEntry entry) =>
        wallet.TryAccount(network, entry.Signer?.Scheme, entry.Signer?.Index ?? 0) is { } account
        && account.Address == entry.Transaction.Effect.From
            ? account
            : null;

    /// <summary>An account that the wallet can give without its password; null for any other.</summary>
    public static Account? TryAccount(this StoredWallet wallet, Network network, string? scheme, int index)
    {
        try
        {
            return wallet.AccountOf(network, scheme, index, () =>
                throw SatchelException.Failed("password-needed", "The account was not derived before.")
            );
        }
        catch (SatchelException)
        {
            return null;
        }
    }
}
