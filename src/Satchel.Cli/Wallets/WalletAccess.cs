using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary>The wallet, account and keys that a run's options select.</summary>
internal static class WalletAccess
{
    public static Vault Vault(this Invocation run) => new(run.Home);

    /// <summary>The wallet of <c>-w</c>, or the default one.</summary>
    public static StoredWallet OpenWallet(this Invocation run) => run.Vault().Open(run.Get(run.Common.Wallet));

    /// <summary>The account of <c>--index</c> and <c>--scheme</c>. The password is asked for only if it was not derived before.</summary>
    public static Account AccountOn(this Invocation run, StoredWallet wallet, Network network) =>
        wallet.AccountOf(network, run.Get(run.Common.Scheme), (int)(run.Get(run.Common.Index) ?? 0), () => run.PasswordOf(wallet.Name));

    public static IKeySource Unlock(this Invocation run, StoredWallet wallet)
    {
        using var password = run.PasswordOf(wallet.Name);
        return wallet.Unlock(password);
    }

    public static Secret PasswordOf(this Invocation run, string wallet) => run.Prompts.Password($"Password for {wallet}");
}
