namespace Satchel.Wallet;

/// <summary>One order from its plan to its outcome. If its transaction provably expires, the order is planned and approved anew.</summary>
/// <param name="Goal">How far to follow it.</param>
/// <param name="Patience">How long to follow each transaction.</param>
internal sealed record Errand(PaymentState Goal, TimeSpan Patience)
{
    public static readonly TimeSpan UsualPatience = TimeSpan.FromMinutes(2);

    /// <summary>How often one command signs an order or a row whose transactions keep expiring.</summary>
    public const int MaxSignings = 3;

    /// <summary>Told that the order repeats an earlier transaction. It throws to keep that one's bytes from being sent again.</summary>
    public Func<JournalEntry, Task>? Repeats { get; init; }

    /// <summary>Told of a transaction that can never confirm, before the order is planned anew.</summary>
    public Action<JournalEntry>? Expired { get; init; }

    public static PaymentState UsualGoal(Network network) => network.Chain.ConfirmsQuickly ? PaymentState.Confirmed : PaymentState.Pending;

    /// <summary>
    /// Returns the last that is known. If it throws, it has paid nothing. The caller shows the result, and only then acknowledges it
    /// if it <see cref="IsOver"/>.
    /// </summary>
    public async Task<Spend> RunAsync(Payments payments, Order order, SpendSettings settings, CancellationToken cancellation)
    {
        for (var signing = 1; ; signing++)
        {
            var spend = await payments.SpendAsync(order, settings, cancellation);
            if (spend.Entry is not { } entry)
            {
                return spend;
            }

            if (spend.IsRepeat && Repeats is not null)
            {
                await Repeats(entry);
            }

            // If another command has reported the expiry, its user may be paying anew already.
            var outcome = await FollowAsync(payments, entry, cancellation);
            if (signing == MaxSignings || spend.IsRepeat || outcome is not { Standing.HasExpired: true, Told: false })
            {
                return spend with { Entry = outcome };
            }

            try
            {
                await payments.AcknowledgeAsync([outcome], CancellationToken.None);
            }
            catch (SatchelException)
            {
                // A journal that cannot note this cannot take a new transaction either. The expiry is the outcome to tell.
                return spend with { Entry = outcome };
            }

            Expired?.Invoke(outcome);
        }
    }

    /// <summary>Never throws: funds may have moved, so whatever goes wrong must not read as a failed payment.</summary>
    public async Task<JournalEntry> FollowAsync(Payments payments, JournalEntry entry, CancellationToken cancellation)
    {
        try
        {
            return await payments.WaitAsync(entry, Goal, Patience, cancellation);
        }
        catch (Exception error)
        {
            return entry with { Standing = entry.Standing with { Reason = $"It could not be followed ({error.GetType().Name})." } };
        }
    }

    /// <summary>Whether the outcome is as known as was asked for.</summary>
    public bool IsOver(JournalEntry entry) => !entry.IsInFlight || entry.Standing.State == Goal;
}
