using System.Text.Json.Nodes;

namespace Satchel.Cli;

internal static class HistoryCommand
{
    public static SatchelCommand Create()
    {
        var address = Subjects.AddressArgument();
        var limit = Parts.Number("--limit", "N", "How many of the newest to list; default 50.", 1, 100_000);
        return new("history", "List an address's payments, newest first.", ["satchel history", "satchel history ADDRESS --limit 10"], [address, limit], async run =>
        {
            var holder = run.AddressOrOwn(run.Get(address));
            var history = await (await run.PaymentsAsync()).HistoryAsync(holder, (int)(run.Get(limit) ?? 50), run.Cancellation);
            var json = new JsonObject
            {
                ["address"] = holder.Text,
                ["payments"] = history.Transfers.ToJson(transfer => transfer.ToJson().With([new Fact("Direction", Direction(transfer, holder))])),
                ["limitation"] = history.Limitation,
            };
            run.Printer.Result(json, page => Table(page, history, holder));
            if (history.Limitation is { } limitation)
            {
                run.Printer.Note(limitation);
            }

            return ExitCode.Done;
        });
    }

    private static string Direction(Transfer transfer, Address holder) => transfer.From != holder ? "in" : transfer.To == holder ? "self" : "out";

    private static void Table(Page page, History history, Address holder)
    {
        if (history.Transfers.Count == 0)
        {
            page.Line($"No payments to list for {holder}.");
            return;
        }

        // A symbol is only a token's own claim, so its address goes with it.
        var hasTokens = history.Transfers.Any(transfer => transfer.Amount.Asset.Token is not null);
        page.Table(["Time", "Status", "Amount", "With", "Id", hasTokens ? "Token" : ""], history.Transfers.Select(transfer => new Run[]
        {
            transfer.Standing.Time.ToJson() ?? "-",
            transfer.Standing.Label(),
            Direction(transfer, holder) switch { "in" => new Run($"+{transfer.Amount}", Style.Good), "out" => $"-{transfer.Amount}", _ => $"{transfer.Amount}" },
            (transfer.From == holder ? transfer.To : transfer.From)?.Text ?? "-",
            new(transfer.Id, Style.Faint),
            transfer.Amount.Asset.Token ?? "",
        }));
    }
}
