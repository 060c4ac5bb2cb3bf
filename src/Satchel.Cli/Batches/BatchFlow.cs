using System.CommandLine;
using System.Text.Json.Nodes;
using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary><c>send --batch</c>.</summary>
internal sealed class BatchFlow(SpendFlow flow)
{
    private const int RowsShown = 20;

    private readonly Option<string?> _mark = Parts.Text(
        "--decimal",
        "point|comma",
        "With --batch: what 1,500 and 1.500 mean, where the file does not settle it."
    );
    private readonly Option<string?> _receipt = Parts.Text(
        "--receipt",
        "FILE",
        "With --batch: write each row's outcome to a new CSV file."
    );

    public Option<string?> File { get; } =
        Parts.Text("--batch", "FILE", "Pay a spreadsheet's rows (address, amount, label). Run again, it goes on where it stopped.");

    public Symbol[] Options => [File, _mark, _receipt];

    public async Task<int> RunAsync(Invocation run, Asset asset)
    {
        var (mode, goal, options) = (flow.Mode(run), flow.Goal(run), flow.ChainOptions(run));
        if (mode == SpendMode.SignOnly || !options.Given.All(BatchSettings.Takes))
        {
            throw SatchelException.BadInput(
                "usage",
                "--batch cannot be used with --sign-only or --nonce: it must follow each payment to know what is left."
            );
        }

        if (run.Get(_receipt) is { } taken && Path.Exists(taken))
        {
            throw SatchelException.BadInput(
                "file-exists",
                $"{SafeText.Quote(taken)} exists already, and Satchel does not overwrite it. Choose another name."
            );
        }

        try
        {
            var list = PaymentList.Read(run.Get(File)!, run.Network, asset, run.Get(_mark));
            var wallet = run.OpenWallet();
            var (payer, payments) = (run.PayerOn(wallet), await run.PaymentsAsync());
            var settings = new BatchSettings(() => run.Unlock(wallet), quote => Approve(run, payer, list, quote))
            {
                Options = options,
                DryRun = mode == SpendMode.DryRun,
                Again = flow.IsAgain(run),
                Goal = goal,
                Patience = run.Patience,
            };
            var report = await payments.SendBatchAsync(payer, list.Rows, settings, run.Cancellation);
            return settings.DryRun ? PrintPlan(run, payer, list, report) : await PrintOutcomeAsync(run, payments, list, report, goal);
        }
        catch (BadRowsException bad) when (!run.Printer.IsJson)
        {
            run.Printer.Aside.Facts(bad.Rows.Select(row => new Fact($"Line {row.Line}", row.Reason)));
            throw SatchelException.BadInput(bad.Code, bad.Summary);
        }
    }

    private static Task Approve(Invocation run, Account payer, PaymentList list, BatchQuote quote)
    {
        run.ConfirmAll(quote.Statement(payer, list, RowsShown), [.. list.Warnings, .. quote.Warnings]);
        return Task.CompletedTask;
    }

    private static string StatusOf(JournalEntry? entry) => entry is null ? "planned" : TransferView.Status(entry.Standing.State);

    private static JsonObject ToJson(PaymentList list, BatchReport report, Amount? fee) =>
        new()
        {
            ["total"] = list.Rows.Total().ToDecimal(),
            ["symbol"] = list.Rows[0].Amount.Asset.Symbol,
            ["fee"] = fee?.ToDecimal() ?? "0",
            ["rent"] = report.Quote?.Rent?.ToDecimal() ?? "0",
            ["repeat"] = report.Quote is null,
            ["warnings"] = list.Warnings.Concat(report.Quote?.Warnings ?? []).ToJson(warning => warning),
            ["payments"] = report.Rows.ToJson(paid => new JsonObject
            {
                ["row"] = paid.Row.Line,
                ["to"] = paid.Row.To.Text,
                ["amount"] = paid.Row.Amount.ToDecimal(),
                ["label"] = paid.Row.Label,
                ["id"] = paid.Entry?.Id,
                ["status"] = StatusOf(paid.Entry),
                ["reason"] = paid.Entry?.Standing.Reason,
            }),
        };

    private static int PrintPlan(Invocation run, Account payer, PaymentList list, BatchReport report) =>
        run.Printer.Result(ToJson(list, report, report.Quote?.Fee), page =>
        {
            if (report.Quote is { } quote)
            {
                page.PlanTitle(run.Network);
                page.Facts(quote.Statement(payer, list, RowsShown), "  ");
                page.Warnings([.. list.Warnings, .. quote.Warnings]);
            }

            page.Line(
                new Run(
                    report.Quote is null ? "Every row is paid or on its way." : "This was a dry run: nothing was signed or sent.",
                    Style.Faint
                )
            );
        });

    private async Task<int> PrintOutcomeAsync(Invocation run, Payments payments, PaymentList list, BatchReport report, PaymentState goal)
    {
        var (fee, done) = (report.Fees(run.Network.Coin), report.Paid(goal));
        var isOpen = report.Entries.Any(entry => entry.IsInFlight && entry.Standing.State != goal);
        try
        {
            run.Printer.Result(ToJson(list, report, fee), page =>
            {
                page.Table(
                    ["Line", "Status", "To", "Amount", "Id", "Label"],
                    report.Rows.Select(paid =>
                        new Run[]
                        {
                            $"{paid.Row.Line}",
                            paid.Entry?.Standing.Label() ?? "not sent",
                            paid.Row.To.Text,
                            $"{paid.Row.Amount}",
                            new(paid.Entry?.Id ?? "", Style.Faint),
                            paid.Row.Label ?? "",
                        }
                    )
                );
                page.Line(
                    new Run($"{done:N0} of {list.Rows.Count:N0} rows paid", Style.Strong),
                    $"; the list totals {list.Rows.Total()}, and fees {fee}."
                );
            });
            WriteReceipt(run, report);
        }
        catch (Exception error) when (error is IOException or SatchelException)
        {
            run.Printer.Error(
                "unreported",
                $"{done} rows are paid, but that could not be written out ({error.Message.TrimEnd('.')}). Run the same command again: it pays no row twice."
            );
            return ExitCode.Unsettled;
        }

        if (done < list.Rows.Count)
        {
            run.Printer.Error(
                "batch-unfinished",
                $"{list.Rows.Count - done:N0} rows are not paid yet. {report.Hindrance} Run the same command again: it pays no row twice."
            );
            return isOpen ? ExitCode.Unsettled : ExitCode.Failed;
        }

        await OutcomeReport.AcknowledgeAsync(run, () => payments.AcknowledgeBatchAsync(report, CancellationToken.None));
        if (report.Quote is null)
        {
            run.Printer.Warn("This list was paid before, so nothing new was signed. Add --again to pay it a second time.");
        }

        return ExitCode.Done;
    }

    private void WriteReceipt(Invocation run, BatchReport report)
    {
        if (run.Get(_receipt) is { } path)
        {
            PrivateFile.Create(
                path,
                Spreadsheet.ToFile(
                    ["row", "address", "amount", "symbol", "label", "status", "id"],
                    report.Rows.Select(paid =>
                        new Cell[]
                        {
                            Cell.Number($"{paid.Row.Line}"),
                            paid.Row.To.Text,
                            Cell.Number(paid.Row.Amount.ToDecimal()),
                            paid.Row.Amount.Asset.Symbol,
                            paid.Row.Label,
                            StatusOf(paid.Entry),
                            paid.Entry?.Id,
                        }
                    )
                )
            );
        }
    }
}
