using System.Text.Json.Nodes;

namespace Satchel.Cli;

internal static class PendingCommand
{
    public static SatchelCommand Create()
    {
        var wait = Parts.Flag("--wait", "Keep at it until every submitted payment is settled.");
        return new(
            "pending",
            "Settle the payments whose outcome is open. It sends the same bytes again where the node lacks them, and never signs.",
            ["satchel pending", "satchel pending -n sepolia --wait"],
            [wait],
            async run =>
            {
                var payments = await run.PaymentsAsync();
                var entries = run.Get(wait)
                    ? await payments.SettleAsync(run.Timeout ?? OutcomeReport.DefaultPatience, run.Cancellation)
                    : await payments.SettleAsync(run.Cancellation);
                var open = entries.Count(entry => entry.IsInFlight);
                run.Printer.Result(new JsonObject { ["open"] = open, ["payments"] = entries.ToJson(TransferView.ToJson) }, page =>
                {
                    foreach (var entry in entries)
                    {
                        page.Transfer(entry.ToTransfer(), []);
                        page.Line();
                    }

                    page.Line(open == 0 ? $"Nothing is pending on {run.Network}." : $"Still open on {run.Network}: {open}.");
                });
                await OutcomeReport.AcknowledgeAsync(run, payments, entries.Where(IsOver));
                return open > 0 && run.Get(wait) ? ExitCode.Unsettled : ExitCode.Done;

                // A dropped version says nothing of a payment that has another one under way.
                bool IsOver(Wallet.JournalEntry entry) =>
                    entry.Standing.IsSettled && !entries.Any(other => other.IsInFlight && other.Family == entry.Family);
            });
    }
}
