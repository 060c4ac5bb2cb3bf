namespace Satchel.Wallet;

/// <summary>Decides which older transactions may go out on the strength of a blanket yes.</summary>
internal static class ResendPolicy
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromHours(1);

    /// <summary>Whether real money would go by bytes that may have been meant for a fork, which has the real chain's id.</summary>
    public static bool IsFromElsewhere(JournalEntry entry, Network network, LedgerInfo ledger) =>
        network.Kind == NetworkKind.Main && entry.Endpoint != ledger.Endpoint;

    /// <summary>Warns of each resend that needs a person's own consent, and stops if nobody is there to give it.</summary>
    /// <param name="proposal">What would be sent.</param>
    /// <param name="options">Who is asked.</param>
    /// <param name="ledger">Where it would go.</param>
    /// <param name="now">The time.</param>
    /// <param name="isUnderWay">Whether the intent itself is out already. It is then followed without them, and not reported as failed.</param>
    public static Proposal Screen(Proposal proposal, SendOptions options, LedgerInfo ledger, DateTimeOffset now, bool isUnderWay)
    {
        var network = proposal.Network;
        var doubtful = proposal
            .Resends.Where(entry =>
                IsFromElsewhere(entry, network, ledger) || (network.Kind == NetworkKind.Main && now - entry.Time > MaxAge)
            )
            .ToList();
        if (doubtful is not [var first, ..])
        {
            return proposal;
        }

        var why = IsFromElsewhere(first, network, ledger)
            ? "may have been meant for another endpoint, such as a fork"
            : "is over an hour old";
        var news =
            $"The node lacks an older transaction that {why}: {first.Describe()}{(doubtful.Count > 1 ? $", and {doubtful.Count - 1} more" : "")}.";
        var wayOut = $"If you still want it, run 'satchel pending -n {network}'; if not, 'satchel forget {first.Id} -n {network}'.";
        if (options.Prompt.AsksAPerson || options.Mode == SpendMode.DryRun)
        {
            return proposal with { Warnings = [.. proposal.Warnings, $"{news} Going on sends that too. {wayOut}"] };
        }

        if (isUnderWay)
        {
            return proposal with
            {
                Resends = [.. proposal.Resends.Except(doubtful)],
                Warnings = [.. proposal.Warnings, $"{news} {wayOut}"],
            };
        }

        throw SatchelException.Failed(
            "older-payment",
            $"{news} Going on would send that too, which a yes in advance does not cover. Nothing was signed or sent. {wayOut}"
        );
    }
}
