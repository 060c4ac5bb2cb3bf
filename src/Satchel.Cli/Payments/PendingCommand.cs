using System.Text.Json.Nodes;
using Satchel.Wallet;

namespace Satchel.Cli;

internal static class PendingCommand
{
    public static SatchelCommand Create()
    {
        var wait = Parts.Flag("--wait", "Keep at it until every submitted payment is settled.");
        return new(
            "pending",
            "Settle the payments whose outcome is open. It sends the same bytes again where the node lacks them, and never signs. "
                + "It covers every wallet, unless -w names one.",
            ["satchel pending", "satchel pending -n sepolia --wait"],
            [wait],
            async run =>
            {
                var payments = await run.PaymentsAsync();
                var wallet = run.Get(run.Common.Wallet) is null ? null : run.OpenWallet();
                var entries = await payments.SettleAsync(
                    entry => wallet is null || wallet.SignerOf(run.Network, entry) is not null,
                    run.Get(wait) ? run.Patience : TimeSpan.Zero,
                    run.Cancellation
                );
                var open = entries.Count(entry => entry.IsInFlight);
                run.Printer.Result(new JsonObject { ["open"] = open, ["payments"] = entries.ToJson(TransferView.ToJson) }, page =>
                {
                    foreach (var entry in entries)
                    {
                        page.Transfer(run.Network, entry.ToTransfer(), []);
                        page.Line();
                    }

                    page.Line(open == 0 ? $"Nothing is pending on {run.Network}." : $"Still open on {run.Network}: {open}.");
                });
                await OutcomeReport.AcknowledgeAsync(run, payments, entries.Over());
                if (
                    run.NamedNetwork is null
                    && Journal.NetworksWithNews(run.Home).Where(name => name != run.Network.Name).ToList() is [var other, ..] others
                )
                {
                    run.Printer.Warn(
                        $"Payments were left open on {string.Join(", ", others)}. Settle them with: satchel pending -n {other}"
                    );
                }

                return open > 0 && run.Get(wait) ? ExitCode.Unsettled : ExitCode.Done;
            }
        );
    }
}
