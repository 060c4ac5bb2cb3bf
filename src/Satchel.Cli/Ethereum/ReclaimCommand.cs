using System.Text.Json.Nodes;
using Satchel.Ethereum;
using Satchel.Wallet;

namespace Satchel.Cli;

internal static class ReclaimCommand
{
    private const int AccountsSearched = 20;

    public static SatchelCommand Create()
    {
        var address = Parts.Required("ADDRESS", "A contract address of one of the wallet's future nonces.");
        var dryRun = Parts.Flag("--dry-run", "Show the nonce and the cost, and stop.");
        var allowHighFee = Parts.Flag("--" + PaymentOption.AllowHighFee.Name, PaymentOption.AllowHighFee.Help);
        return new(
            "reclaim",
            "Recover coins that were sent to a contract address that you have not deployed yet.",
            ["satchel eth reclaim ADDRESS -n sepolia --dry-run"],
            [address, dryRun, allowHighFee],
            async run =>
            {
                var target = EthereumAddress.Parse(run.Get(address));
                var client = await run.EthereumAsync();
                var payments = run.PaymentsOn(client);
                var wallet = run.OpenWallet();
                var options = run.Get(allowHighFee) ? PaymentOptions.None.With(PaymentOption.AllowHighFee) : PaymentOptions.None;
                var reclaim = await Reclaim.FindAsync(client, payments, Candidates(run, wallet), target, options, run.Cancellation);
                var json = new JsonObject { ["address"] = target.Text, ["nonce"] = reclaim.Nonce };
                if (!run.Get(dryRun) && await reclaim.EarlierAsync(run.Cancellation) is { } earlier)
                {
                    return await OutcomeReport.FollowAsync(run, payments, earlier, PaymentState.Confirmed, json, []);
                }

                var quote = await reclaim.QuoteAsync(run.Cancellation);
                Fact[] plan =
                [
                    new("Recover", $"{quote.Balance} from {target}"),
                    new("To", reclaim.Account.Address.Text),
                    new("Fill nonces", $"{NonceRun.List(quote.Gap)}, for at most {quote.GapCost}"),
                    new("Deploy at nonce", $"{reclaim.Nonce}, for at most {quote.DeploymentCost}"),
                ];
                (json["reclaimed"], json["gap"]) = (quote.Balance.ToDecimal(), quote.Gap.Count);
                if (run.Get(dryRun))
                {
                    (json["status"], json["fee"], json["warnings"]) = (
                        "planned",
                        (quote.GapCost + quote.DeploymentCost).ToDecimal(),
                        quote.Warnings.ToJson(text => text)
                    );
                    return run.Printer.Result(json, page =>
                    {
                        page.PlanTitle(run.Network);
                        page.Facts(plan, "  ");
                        page.Warnings(quote.Warnings);
                    });
                }

                run.ConfirmAll(plan, quote.Warnings);
                using var keys = run.Unlock(wallet);
                var patience = run.Patience;
                return
                    await reclaim.Filler.FillAsync(quote.Gap, quote.GapCost, keys, patience, run.Printer.Progress, run.Cancellation)
                        is { } stalled
                    ? OutcomeReport.Stalled(run, stalled)
                    : await OutcomeReport.FollowAsync(
                        run,
                        payments,
                        await reclaim.DeployAsync(quote.DeploymentCost, keys, run.Cancellation),
                        PaymentState.Confirmed,
                        json,
                        [new("Reclaimed", $"{quote.Balance}")]
                    );
            }
        );
    }

    private static IEnumerable<Account> Candidates(Invocation run, StoredWallet wallet) =>
        Enumerable
            .Range(1, run.Get(run.Common.Index) is null ? AccountsSearched - 1 : 0)
            .Select(index => wallet.TryAccount(run.Network, run.Get(run.Common.Scheme), index))
            .OfType<Account>()
            .Prepend(run.AccountOn(wallet, run.Network));
}
