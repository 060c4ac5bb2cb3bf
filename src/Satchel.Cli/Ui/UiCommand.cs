using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Satchel.Web;

namespace Satchel.Cli;

internal static class UiCommand
{
    public static SatchelCommand Create()
    {
        var port = Options.Number("--port", "PORT", "The port on 127.0.0.1; default any free one.", 0, 65_535);
        var noOpen = Options.Flag("--no-open", "Print the link, and open no browser.");
        var lockAfter = Options.Number(
            "--lock-after",
            "SECONDS",
            "Lock the wallet after this long without a click or key; default 300.",
            1,
            86_400
        );
        return new(
            "ui",
            "Open the workbench in your browser, until Ctrl-C. It works offline, and only on this machine.",
            ["satchel ui", "satchel ui --port 8400 --no-open", "satchel ui -n anvil --url http://127.0.0.1:9545"],
            [port, noOpen, lockAfter],
            async run =>
            {
                // A mistake in these is easier to mend here than on a page.
                _ = run.Get(run.Common.Url) is null ? null : run.ConnectionTo(run.Network);
                var options = new WorkbenchOptions(run.Surroundings)
                {
                    Port = (int)(run.Get(port) ?? 0),
                    Network = run.NamedNetwork,
                    Url = run.Get(run.Common.Url),
                    Wallet = run.Get(run.Common.Wallet) is null ? null : run.OpenWallet().Name,
                };
                await using var workbench = await Workbench.StartAsync(
                    run.Get(lockAfter) is { } seconds ? options with { IdleLock = TimeSpan.FromSeconds(seconds) } : options,
                    run.Cancellation
                );
                run.Printer.StreamItem(new JsonObject { ["url"] = workbench.Link, ["port"] = workbench.Url.Port }, page =>
                    page.Line(workbench.Link)
                );
                run.Printer.Note("The workbench is at that link, which is its key: keep it to yourself. Ctrl-C stops it.");
                if (!run.Get(noOpen) && !TryOpen(workbench.Ticket))
                {
                    run.Printer.Note("No browser could be opened. Paste the link into one.");
                }

                await Task.Delay(Timeout.Infinite, run.Cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                return ExitCode.Done;
            }
        );
    }

    private static bool TryOpen(string link)
    {
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo(link) { UseShellExecute = true }
            : new ProcessStartInfo(
                "/bin/sh",
                [
                    "-c",
                    "command -v \"$0\" >/dev/null && { \"$0\" \"$1\" </dev/null >/dev/null 2>&1 & }",
                    OperatingSystem.IsMacOS() ? "open" : "xdg-open",
                    link,
                ]
            );
        try
        {
            if (!start.UseShellExecute)
            {
                start.Environment.Remove("SATCHEL_PASSWORD");
            }

            using var opener = Process.Start(start);
            return start.UseShellExecute || (opener!.WaitForExit(TimeSpan.FromSeconds(5)) && opener.ExitCode == 0);
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
