namespace Satchel.Cli;

internal static class BroadcastCommand
{
    private const int MaxTextBytes = 1 << 20;

    public static SatchelCommand Create()
    {
        var raw = Parts.Required("RAW", "The signed transaction; or a file that holds it; or - for standard input.");
        var report = new OutcomeReport();
        return new(
            "broadcast",
            "Submit a transaction that is already signed. Doing it twice is harmless.",
            ["satchel send ADDRESS 1.5 --sign-only > payment.txt", "satchel broadcast payment.txt"],
            [raw, .. report.Options],
            async run =>
            {
                var network = run.Network;
                var goal = report.Goal(run, network);
                var transaction = network.Chain.ReadTransaction(
                    network,
                    run.TextOrFile(run.Get(raw), MaxTextBytes, "The transaction").Trim()
                );
                var payments = await run.PaymentsAsync();
                return await OutcomeReport.FollowAsync(
                    run,
                    payments,
                    await payments.BroadcastAsync(transaction, run.Cancellation),
                    goal,
                    [],
                    []
                );
            }
        );
    }
}
