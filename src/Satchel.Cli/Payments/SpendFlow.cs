using System.CommandLine;
using System.Text.Json.Nodes;
using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary>What every command that spends shares: its options, the confirmation, the wait and the report.</summary>
internal sealed class SpendFlow(IEnumerable<PaymentOption> chainOptions)
{
    private readonly Option<bool> _dryRun = Parts.Flag("--dry-run", "Show the plan and stop. No password is needed.");
    private readonly Option<bool> _signOnly = Parts.Flag(
        "--sign-only",
        "Print the signed bytes for 'satchel broadcast', and submit nothing."
    );
    private readonly Option<bool> _again = Parts.Flag("--again", "Go ahead even if this repeats a payment whose outcome you never saw.");
    private readonly OutcomeReport _report = new();
    private readonly List<(PaymentOption Chain, Option Line)> _chainOptions =
    [
        .. chainOptions.DistinctBy(option => option.Name).Select(option => (option, Declare(option))),
    ];

    public Symbol[] Options => [_dryRun, _signOnly, .. _report.Options, _again, .. _chainOptions.Select(option => option.Line)];

    public PaymentOptions ChainOptions(Invocation run) =>
        _chainOptions
            .SelectMany(option => Values(run, option.Line), (option, value) => (option.Chain, value))
            .Aggregate(PaymentOptions.None, (options, given) => options.With(given.Chain, given.value));

    public SpendMode Mode(Invocation run) =>
        (run.Get(_dryRun), run.Get(_signOnly)) switch
        {
            (true, true) => throw SatchelException.BadInput("usage", "Give --dry-run or --sign-only, not both."),
            (true, _) => SpendMode.DryRun,
            (_, true) => SpendMode.SignOnly,
            _ => SpendMode.Submit,
        };

    public PaymentState Goal(Invocation run) => _report.Goal(run, run.Network);

    public bool IsAgain(Invocation run) => run.Get(_again);

    /// <summary>Takes an order through the one way to spend, and returns the exit code.</summary>
    /// <param name="run">The command.</param>
    /// <param name="client">Its connection.</param>
    /// <param name="wallet">The wallet that signs.</param>
    /// <param name="order">What to do.</param>
    /// <param name="facts">More to report about the transaction, such as a new contract's address.</param>
    public async Task<int> RunAsync(
        Invocation run,
        IChainClient client,
        StoredWallet wallet,
        Order order,
        Func<Effect, IEnumerable<Fact>>? facts = null
    )
    {
        var settings = Settings(run, wallet, Mode(run)) with { Again = IsAgain(run) };
        var errand = new Errand(Goal(run), run.Patience)
        {
            Repeats = first => NoteRepeat(run, first),
            Expired = entry => run.Printer.Warn($"{entry.Id} has expired and can never confirm, so it is planned anew."),
        };
        var payments = run.PaymentsOn(client);
        var spend = await errand.RunAsync(payments, order, settings, run.Cancellation);
        if (spend.Entry is null)
        {
            return PrintDryRun(run, spend.Plan!, client.Network, [.. facts?.Invoke(spend.Plan!.Effect) ?? []]);
        }

        var details = new JsonObject
        {
            ["repeat"] = spend.IsRepeat,
            ["warnings"] = (spend.Plan?.Warnings ?? []).ToJson(warning => warning),
        };
        return await OutcomeReport.TellAsync(run, payments, spend.Entry, errand, details, facts);
    }

    private static int PrintDryRun(Invocation run, Plan plan, Network network, List<Fact> extra) =>
        run.Printer.Result(plan.ToJson(network).With(extra), page =>
        {
            page.Plan(plan with { Facts = [.. plan.Facts, .. extra] }, network, run.Get(run.Common.Verbose));
            page.Line(new Run("This was a dry run: nothing was signed or sent.", Style.Faint));
        });

    private static Task NoteRepeat(Invocation run, JournalEntry first)
    {
        run.Printer.Warn(
            $"This repeats a {first.Purpose} of {IsoTime.Format(first.Time)} whose outcome you never saw, so nothing new was signed. "
                + "Here is that one; add --again to do it a second time."
        );
        if (first.Standing.State == PaymentState.Unknown)
        {
            run.Prompts.Confirm(
                "The node does not have it. Send the same bytes again?",
                $"{first.Id} was not sent again, and may still confirm."
            );
        }

        return Task.CompletedTask;
    }

    private static Option Declare(PaymentOption option) =>
        option switch
        {
            { ValueName: null } => Parts.Flag("--" + option.Name, option.Help),
            { Repeats: true } => Parts.Texts("--" + option.Name, option.ValueName, option.Help),
            _ => Parts.Text("--" + option.Name, option.ValueName, option.Help),
        };

    private static string[] Values(Invocation run, Option option) =>
        option switch
        {
            Option<bool> flag when run.Get(flag) => [""],
            Option<string?> text when run.Get(text) is { } value => [value],
            Option<string[]> texts => run.Get(texts),
            _ => [],
        };

    /// <summary>Shows plans on standard error, and asks at the terminal.</summary>
    public static SpendSettings Settings(Invocation run, StoredWallet wallet, SpendMode mode) =>
        new(() => run.Unlock(wallet))
        {
            Mode = mode,
            Show = run.ShowsPlans ? plan => run.Printer.Aside.Plan(plan, run.Network, run.Get(run.Common.Verbose)) : null,
            Approve = !run.Prompts.WillAsk
                ? null
                : _ =>
                {
                    run.Prompts.Confirm(mode == SpendMode.SignOnly ? "Sign this?" : "Sign and send this?", "Nothing was signed or sent.");
                    return Task.CompletedTask;
                },
        };
}
