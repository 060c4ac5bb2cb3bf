using Satchel.Bitcoin;
using Satchel.Wallet;

namespace Satchel.Cli;

internal static class PsbtSignCommand
{
    public static SatchelCommand Create()
    {
        var source = PsbtSource.Argument();
        var search = Parts.Number(
            "--search",
            "N",
            $"How many addresses of each branch to try where key origins are missing ({PsbtOwners.DefaultRange}).",
            1,
            100_000
        );
        var allowHighFee = Parts.Flag("--" + PaymentOption.AllowHighFee.Name, PaymentOption.AllowHighFee.Help);
        var output = new PsbtOutput();
        return new(
            "sign",
            "Show a PSBT's outputs, change and fee, and sign the wallet's inputs. It needs no node.",
            ["satchel btc psbt sign unsigned.psbt -n bitcoin-signet --out signed.psbt"],
            [source, output.Option, search, allowHighFee],
            run =>
            {
                var network = run.OfflineNetwork<BitcoinChain>();
                output.Check(run);
                var psbt = run.ReadPsbt(run.Get(source));
                var wallet = run.OpenWallet();

                // Unlocking comes first: it authenticates the public keys that tell change from a payment.
                using var keys = run.Unlock(wallet);
                var owners = new PsbtOwners([.. KeychainsOf(run, wallet, network)], (int)(run.Get(search) ?? PsbtOwners.DefaultRange));
                var review = PsbtReview.Of(psbt, owners, network);
                List<string> warnings = [.. review.Warnings()];
                if (wallet.Kind == WalletKind.Key && network.Kind != NetworkKind.Main)
                {
                    warnings.Add(
                        "A PSBT names no network, and an imported key is the same on all. If it holds real money, this may spend it."
                    );
                }

                var options = run.Get(allowHighFee) ? PaymentOptions.None.With(PaymentOption.AllowHighFee) : PaymentOptions.None;
                PsbtFee.Check(review, network.Coin, options, warnings);
                if (run.ShowsPlans)
                {
                    run.Printer.Aside.Review(review, network, warnings);
                }

                run.Prompts.Confirm("Sign this?", "Nothing was signed.");
                return output.Print(run, PsbtSigner.Sign(review, keys), review.ToJson(network, warnings));
            }
        );
    }

    /// <summary>The wallet's accounts in every scheme, or in that of <c>--scheme</c>.</summary>
    private static IEnumerable<Keychain> KeychainsOf(Invocation run, StoredWallet wallet, Network network)
    {
        Account AccountIn(string? scheme) => wallet.AccountOf(network, scheme, 0, () => run.PasswordOf(wallet.Name));

        // An uncompressed key has a legacy address only.
        return run.Get(run.Common.Scheme) is { } named ? [new(network, AccountIn(named))]
            : AccountIn("legacy") is { PublicKey.Length: 65 } old ? [new(network, old)]
            : network.Chain.SchemesOf(network).Select(scheme => new Keychain(network, AccountIn(scheme.Name)));
    }
}
