namespace Satchel.Wallet;

/// <summary>
/// The one way to spend: plan, show, approve, sign, write to the journal, submit. Killed at any point, it leaves either no trace
/// or signed bytes in the journal, which are then sent again and never signed anew.
/// </summary>
internal sealed class Spender(Journal journal, Tracker tracker, IChainClient client, Action<string>? progress)
{
    private const int Renewals = 3;

    public async Task<Spend> SpendAsync(Order order, SpendSettings settings, CancellationToken cancellation)
    {
        IKeySource? keys = null;
        Plan? approved = null;
        try
        {
            // The lock is never held while a person thinks or types, so each pass plans afresh under it.
            while (true)
            {
                Plan plan;
                using (await journal.LockAsync(progress, cancellation))
                {
                    await tracker.UpdateAsync(
                        WorthTracking(order),
                        resend: keys is not null && settings.Mode == SpendMode.Submit,
                        cancellation
                    );
                    var repeated = settings.Again
                        ? null
                        : journal.Entries.FirstOrDefault(entry => IsUntold(entry) && Repeats(order, entry));
                    if (repeated is not null && settings.Mode != SpendMode.DryRun)
                    {
                        return settings.Mode == SpendMode.Submit
                            ? new Spend(null, repeated)
                            : throw SatchelException.Failed(
                                "repeat",
                                $"This repeats {repeated.Id}, whose outcome you never saw, so nothing was signed. See 'satchel pending', or add --again."
                            );
                    }

                    plan = await PlanAsync(order, repeated, cancellation);
                    if (settings.Mode == SpendMode.DryRun)
                    {
                        return new Spend(plan, null);
                    }

                    if (keys is not null && (approved is null || StillHolds(approved, plan)))
                    {
                        if (approved is null)
                        {
                            settings.Show?.Invoke(plan);
                        }

                        return await SignAsync(
                            order,
                            approved is null ? plan : await client.RenewAsync(approved, cancellation),
                            keys,
                            settings.Mode,
                            cancellation
                        );
                    }
                }

                if (settings.Approve is not null)
                {
                    settings.Show?.Invoke(
                        approved is null
                            ? plan
                            : plan with
                            {
                                Warnings = [.. plan.Warnings, "The account was used meanwhile, so this is a new plan."],
                            }
                    );
                    await settings.Approve(plan);
                    approved = plan;
                }

                keys ??= settings.Unlock();
            }
        }
        finally
        {
            keys?.Dispose();
        }
    }

    /// <summary>
    /// Approved bytes are signed as they were shown, unless another command has taken what they claim, or the balance that
    /// <c>max</c> stood for has changed. Fees that moved meanwhile do not count.
    /// </summary>
    private static bool StillHolds(Plan approved, Plan fresh)
    {
        var (was, now) = (approved.Effect, fresh.Effect);
        return was.Claims.SequenceEqual(now.Claims)
            && (was.Amount == now.Amount || (was.Amount.Asset == was.Fee.Asset && was.Amount + was.Fee == now.Amount + now.Fee));
    }

    private static bool IsUntold(JournalEntry entry) =>
        !entry.Told && entry.Standing.State is not (PaymentState.Held or PaymentState.Dropped);

    private bool Repeats(Order order, JournalEntry entry)
    {
        var effect = entry.Transaction.Effect;
        return entry.Intent == order.Intent
            || (!entry.IsCancellation && journal.Find(entry.Family)?.Intent == order.Intent)
            || (
                entry.Purpose == Order.Payment && Order.IntentOf(effect.From, effect.To, effect.Amount.Asset, effect.Amount) == order.Intent
            );
    }

    /// <summary>The payer's open transactions, and the last attempt at this order if it was refused: a node may refuse bytes and pass them on.</summary>
    private List<JournalEntry> WorthTracking(Order order)
    {
        var lastAttempt = journal.Entries.LastOrDefault(entry => Repeats(order, entry));
        return
        [
            .. journal.Entries.Where(entry =>
                entry.Transaction.Effect.From == order.Payer.Address
                && (!entry.Standing.IsSettled || (entry == lastAttempt && entry.Standing.State == PaymentState.Dropped))
            ),
        ];
    }

    private async Task<Plan> PlanAsync(Order order, JournalEntry? repeated, CancellationToken cancellation)
    {
        var plan = await order.PlanAsync(journal, cancellation);
        var voided = journal
            .Entries.Where(entry => entry.Standing.State == PaymentState.Held && entry.Transaction.Effect.ConflictsWith(plan.Effect))
            .Select(entry =>
                $"This uses the same nonce or coins as {entry.Id}, which was signed and not broadcast. Only one of them can confirm."
            );
        string[] repeat = repeated is null
            ? []
            : [$"This repeats {repeated.Id}, whose outcome you have not seen. Without --again it would pay nothing."];
        return plan with { Warnings = [.. plan.Warnings.Union(plan.Explanation.Warnings), .. voided, .. repeat] };
    }

    private async Task<Spend> SignAsync(Order order, Plan plan, IKeySource keys, SpendMode mode, CancellationToken cancellation)
    {
        var signed = client.Sign(plan, keys);
        for (var attempt = 1; journal.HasSent(signed); attempt++)
        {
            signed =
                attempt <= Renewals
                    ? client.Sign(plan = await client.RenewAsync(plan, cancellation), keys)
                    : throw SatchelException.Failed(
                        "already-sent",
                        $"This would be the very transaction {signed.Id}, which was sent before. The node may be behind; try again in a moment."
                    );
        }

        var entry = new JournalEntry(signed, DateTimeOffset.UtcNow, order.Purpose, new Standing(PaymentState.Held))
        {
            Intent = order.Intent,
            Network = client.Network.Name,
            Replaces = order.Replaces,
            Signer = new Signer(order.Payer.Scheme.Name, order.Payer.Index),
        };

        if (mode == SpendMode.SignOnly)
        {
            journal.Record(entry);
            return new Spend(plan, entry);
        }

        progress?.Invoke("Submitting");
        return new Spend(plan, await tracker.SubmitAsync(entry, mayBeOut: false, cancellation));
    }
}
