using Satchel.Wallet;

namespace Satchel.Cli;

internal static class ImportCommand
{
    public static SatchelCommand Create()
    {
        var name = WalletAccess.NewName();
        var file = Parts.Required("FILE", "The key's file, or - for standard input or a hidden prompt.");
        var keyPassword = Parts.Text("--key-password-file", "FILE", "A keystore's own password; else a prompt.");
        return new(
            "import",
            "Bring in one private key. The file may be an Ethereum keystore or JSON wallet, a WIF, a Solana keypair or base58 secret, " +
            "a Groat .seed, or with -n a hex key.",
            ["satchel wallet import old keystore.json", "satchel wallet import hot - -n ethereum"],
            [name, file, keyPassword],
            run =>
            {
                run.CheckNewWallet(run.Get(name));
                using var content = run.Get(file) == "-"
                    ? run.Prompts.SecretInput("Private key", KeyFiles.MaxBytes)
                    : Secret.Take(InputFile.Read(run.Get(file), KeyFiles.MaxBytes, "The key file"));
                using var key = KeyFiles.Read(
                    content,
                    run.NamedNetwork,
                    () => run.SecretOf(keyPassword, "The key password file", "Password of the key file", isNew: false));
                using var password = run.NewPasswordOf(run.Get(name));
                var wallet = run.Vault().Import(run.Get(name), key, password);
                new FirstAccounts(run, wallet).Print($"Imported the wallet '{wallet.Name}': one {key.Network.Chain.Name} key.");
                run.Printer.Note("No recovery phrase covers this key, so keep a copy of it.");
                FirstAccounts.HintAtUse(run, wallet);
                return ExitCode.Done;
            });
    }
}
