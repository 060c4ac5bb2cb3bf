using System.CommandLine;
using System.Text.Json.Nodes;
using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary>Waits for a submitted transaction as far as the user asked, and says where it stands.</summary>
internal sealed class OutcomeReport
{
    private readonly Option<bool> _wait = Parts.Flag("--wait", "Wait for the first confirmation. The default, but for the Bitcoin family.");
    private readonly Option<bool> _noWait = Parts.Flag("--no-wait", "Stop once the node has the transaction.");

    public Symbol[] Options => [_wait, _noWait];

    /// <summary>Says that work in several steps stopped at one whose outcome is open, and returns the exit code for that.</summary>
    public static int Stalled(Invocation run, JournalEntry entry)
    {
        run.Printer.Result(entry.ToJson(), page => page.Entry(run.Network, entry, []));
        run.Printer.Warn("This step has not confirmed yet, and nothing is lost. Run the command again to go on from here.");
        return ExitCode.Unsettled;
    }

    /// <summary>Waits, reports, and returns the exit code.</summary>
    public static async Task<int> FollowAsync(
        Invocation run,
        Payments payments,
        JournalEntry entry,
        PaymentState goal,
        JsonObject details,
        IReadOnlyList<Fact> facts
    )
    {
        var errand = new Errand(goal, run.Patience);
        return await TellAsync(run, payments, await errand.FollowAsync(payments, entry, run.Cancellation), errand, details, _ => facts);
    }

    /// <summary>Reports the outcome of an errand, and returns the exit code.</summary>
    public static async Task<int> TellAsync(
        Invocation run,
        Payments payments,
        JournalEntry entry,
        Errand errand,
        JsonObject details,
        Func<Effect, IEnumerable<Fact>>? facts
    )
    {
        try
        {
            var isLost = entry.Standing.State is PaymentState.Failed or PaymentState.Dropped;
            return await ReportAsync(
                run,
                payments,
                entry,
                errand,
                details,
                isLost ? [] : [.. facts?.Invoke(entry.Transaction.Effect) ?? []]
            );
        }
        catch (Exception error) when (entry.Standing.State != PaymentState.Held)
        {
            // Funds may have moved, so whatever went wrong must not read as a failed payment.
            var cause = error is SatchelException or IOException ? error.Message.TrimEnd('.') : error.GetType().Name;
            run.Printer.Error("unreported", $"{entry.Id} was submitted, but its outcome could not be reported ({cause}). {Advice(run)}");
            return ExitCode.Unsettled;
        }
    }

    public static string Advice(Invocation run) =>
        $"Do not pay again: 'satchel pending -n {run.Network}'{(run.Get(run.Common.Url) is null ? "" : ", with the same --url,")} will settle it.";

    private static async Task<int> ReportAsync(
        Invocation run,
        Payments payments,
        JournalEntry entry,
        Errand errand,
        JsonObject details,
        IReadOnlyList<Fact> facts
    )
    {
        var state = entry.Standing.State;
        var json = entry.ToJson().With(facts);
        foreach (var (name, value) in details)
        {
            json[name] = value?.DeepClone();
        }

        run.Printer.Result(json, page => page.Entry(run.Network, entry, facts));
        if (!errand.IsOver(entry))
        {
            run.Printer.Warn($"The outcome is not known yet, and nothing is lost. {Advice(run)}");
            return ExitCode.Unsettled;
        }

        await AcknowledgeAsync(run, payments, [entry]);
        if (state is not (PaymentState.Failed or PaymentState.Dropped))
        {
            return ExitCode.Done;
        }

        run.Printer.Error(
            state == PaymentState.Failed ? "transaction-failed" : "transaction-dropped",
            entry.Standing.Reason ?? "The transaction failed."
        );
        return ExitCode.Failed;
    }

    /// <summary>Call it only after printing: a command that dies in between then errs toward not paying again.</summary>
    public static Task AcknowledgeAsync(Invocation run, Payments payments, IEnumerable<JournalEntry> seen) =>
        AcknowledgeAsync(run, () => payments.AcknowledgeAsync(seen, CancellationToken.None));

    public static async Task AcknowledgeAsync(Invocation run, Func<Task> note)
    {
        try
        {
            await note();
        }
        catch (SatchelException error)
        {
            run.Printer.Warn($"The result above stands, but the journal could not note that you saw it. {error.Message}");
        }
    }

    public PaymentState Goal(Invocation run, Network network) =>
        (run.Get(_wait), run.Get(_noWait)) switch
        {
            (true, true) => throw SatchelException.BadInput("usage", "Give --wait or --no-wait, not both."),
            (true, _) => PaymentState.Confirmed,
            (_, true) => PaymentState.Pending,
            _ => Errand.UsualGoal(network),
        };
}
