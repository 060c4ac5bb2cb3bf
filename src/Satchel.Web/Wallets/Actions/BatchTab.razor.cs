using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>Previews a payment list, and pays exactly the list and options that were previewed.</summary>
public partial class BatchTab
{
    private const int RowsInDialog = 5;

    private readonly TypedOptions _options = new();
    private (string Name, byte[] Bytes)? _file;
    private string _token = "";
    private string _mark = "";
    private bool _again;
    private Sheet? _sheet;
    private List<Fact>? _bad;
    private string? _progress;
    private Action? _stop;
    private bool _isReading;
    private int _round;
    private IBrowserFile? _chosen;

    [Inject]
    private Checkout Checkout { get; set; } = null!;

    [Inject]
    private Keyring Keyring { get; set; } = null!;

    // It takes a click: a tab that nobody looks at must not lift the guard against paying twice.
    private Task AcknowledgeAsync(Sheet shown) =>
        RunAsync(async cancellation =>
        {
            await AskAsync(async client =>
            {
                await new Payments(Seat.Home, client).AcknowledgeBatchAsync(shown.Report, cancellation);
                return shown;
            });
            _sheet = null;
            await Moved.InvokeAsync();
        });

    private string Verdict(Sheet sheet) =>
        $"{sheet.Report.Paid(sheet.Settings.Goal):N0} of {Wording.Count(sheet.List.Rows.Count, "row")} paid. "
        + $"The list totals {sheet.List.Rows.Total().WithToken()}, and fees {sheet.Report.Fees(Network.Coin)}. "
        + (
            !sheet.IsFinished ? $"{sheet.Report.Hindrance} Going on pays no row twice."
            : sheet.Report.Quote is null ? "It was paid before, so nothing new was signed. To pay it a second time, see More options."
            : ""
        );

    /// <summary>Takes back a preview, shown or on its way, that no longer fits the form.</summary>
    private void Withdraw() => (_round, _sheet, _bad, Error, _isReading) = (_round + 1, null, null, null, false);

    private async Task ChooseAsync(InputFileChangeEventArgs choice)
    {
        Withdraw();

        // These were said of the last file.
        (_again, _mark) = (false, "");
        if (choice.FileCount != 1)
        {
            (_file, _chosen) = (null, null);
            return;
        }

        var (file, bytes) = (choice.File, Array.Empty<byte>());
        (_file, _chosen, _isReading) = (null, file, true);
        var trouble = await TryAsync(async cancellation =>
            bytes = await file.ReadAsync((int)PaymentList.MaxBytes, PaymentList.What, cancellation)
        );
        if (file == _chosen)
        {
            (Error, _isReading, _file) = (trouble, false, trouble is null ? (file.Name, bytes) : null);
            await PreviewAsync();
        }
    }

    private async Task PreviewAsync()
    {
        if (_file is not { } file || IsBusy)
        {
            return;
        }

        Withdraw();
        var (round, token, mark, wallet) = (_round, _token, _mark, Open.Wallet);
        var settings = new BatchSettings(() => Keyring.KeysOf(wallet), _ => throw new InvalidOperationException("A preview asks nothing."))
        {
            Options = _options.Read(),
            Again = _again,
            DryRun = true,
            Goal = Errand.UsualGoal(Network),
            Patience = Seat.Surroundings.Timeout ?? Errand.UsualPatience,
        };
        _isReading = true;
        StateHasChanged();
        try
        {
            var sheet = await AskAsync(async client =>
            {
                var asset = await AssetAsync(client, token);
                using var table = Table.Open(new MemoryStream(file.Bytes), PaymentList.MaxBytes, PaymentList.What);
                var list = PaymentList.Read(table, Network, asset, NumberText.ParseMark(mark.Length == 0 ? null : mark));
                return new Sheet(list, settings, await new Payments(Seat.Home, client).SendBatchAsync(Account, list.Rows, settings, Gone));
            });
            if (round == _round)
            {
                (_sheet, _isReading) = (sheet, false);
            }
        }
        catch (Exception error)
        {
            if (round == _round)
            {
                _bad = (error as BadRowsException)?.Rows.Select(row => new Fact($"Line {row.Line}", row.Reason)).ToList();
                (Error, _isReading) = ((error as BadRowsException)?.Summary ?? Wording.Reason(error), false);
            }
        }
    }

    private Task PayAsync(Sheet sheet) =>
        RunAsync(async cancellation =>
        {
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            var settings = sheet.Settings with { DryRun = false, Approve = ApproveAsync };
            _stop = stop.Cancel;
            try
            {
                var report = await AskAsync(client =>
                    new Payments(Seat.Home, client, Tell).SendBatchAsync(Account, sheet.List.Rows, settings, stop.Token)
                );

                // "Pay again" is used up: going on must meet every guard.
                (_sheet, _again) = (new Sheet(sheet.List, settings with { Again = false }, report), false);
                await Moved.InvokeAsync();
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // A run throws only if it has signed nothing, so the preview still stands.
            }
            finally
            {
                (_stop, _progress) = (null, null);
            }

            async Task ApproveAsync(BatchQuote quote)
            {
                if (
                    !await Checkout.ApproveAsync(
                        Network,
                        Open.Wallet,
                        quote.Statement(Account, sheet.List, RowsInDialog),
                        sheet.Warnings(quote),
                        stop.Token
                    )
                )
                {
                    await stop.CancelAsync();
                    stop.Token.ThrowIfCancellationRequested();
                }

                Tell("Signing and submitting");
            }
        });

    private void Tell(string progress)
    {
        _progress = progress.Replace("Ctrl-C", "stopping", StringComparison.Ordinal);
        Redraw();
    }

    /// <summary>A list, how it is to be paid, and where it stands.</summary>
    private sealed record Sheet(PaymentList List, BatchSettings Settings, BatchReport Report)
    {
        public List<(int, Address, Amount, string?, JournalEntry?)> Rows { get; } =
        [.. Report.Rows.Select(paid => (paid.Row.Line, paid.Row.To, paid.Row.Amount, paid.Row.Label, paid.Entry))];

        public bool IsOutcome => !Settings.DryRun;

        public bool IsFinished => IsOutcome && Report.Paid(Settings.Goal) == List.Rows.Count;

        public string[] Warnings(BatchQuote quote) =>
            [
                .. List.Warnings,
                .. quote.Warnings,
                .. Settings.Again ? ["Pay again is on: rows that were paid before may be paid a second time."] : Array.Empty<string>(),
            ];
    }
}
