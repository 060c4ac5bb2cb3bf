using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>Takes a tab's orders through the one way to spend, and asks its questions in the dialog. One runs at a time.</summary>
internal sealed class Checkout(Seat seat, Keyring keyring)
{
    private int _isOpen;

    /// <summary>Raised on any thread.</summary>
    public event Action? Changed;

    public Question? Current { get; private set; }

    /// <summary>Makes an order, given a connection and its journal.</summary>
    public delegate Task<Order> Ordering(IChainClient client, Payments payments, CancellationToken cancellation);

    /// <summary>
    /// Plans, confirms, signs, submits and follows an order, and returns once the user has closed its outcome; null if they declined.
    /// If it throws, it has paid nothing.
    /// </summary>
    /// <param name="network">Where to pay, at this tab's node for it.</param>
    /// <param name="wallet">The wallet that signs.</param>
    /// <param name="ordering">What to do.</param>
    /// <param name="cancellation">Ends the dialog. An outcome that it cuts short counts as unseen.</param>
    /// <param name="facts">More to report about the transaction, such as a new contract's address.</param>
    public Task<JournalEntry?> SpendAsync(
        Network network,
        StoredWallet wallet,
        Ordering ordering,
        CancellationToken cancellation,
        Func<Effect, IEnumerable<Fact>>? facts = null
    ) =>
        AloneAsync(async () =>
        {
            wallet.RequireSecret();
            await using var client = await seat.ConnectAsync(network, cancellation);
            var payments = new Payments(seat.Home, client);
            var order = await ordering(client, payments, cancellation);
            for (var again = false; ; again = true)
            {
                var errand = new Errand(Errand.UsualGoal(network), seat.Surroundings.Timeout ?? Errand.UsualPatience);
                if (await RunAsync(errand, payments, order, network, wallet, again, cancellation) is not { Entry: { } entry } spend)
                {
                    return null;
                }

                var isOver = errand.IsOver(entry);
                var wantsAnother = await AskAsync(Outcome(spend, isOver, network, facts), cancellation);
                if (isOver)
                {
                    await AcknowledgeAsync(payments, entry);
                }

                if (!wantsAnother)
                {
                    return entry;
                }
            }
        });

    /// <summary>Shows work of several transactions as one plan. True means that the user agreed and the wallet is unlocked.</summary>
    public Task<bool> ApproveAsync(
        Network network,
        StoredWallet wallet,
        IReadOnlyList<Fact> facts,
        IReadOnlyList<string> warnings,
        CancellationToken cancellation
    ) => AloneAsync(() => AskAsync(Approval(network, wallet, facts, warnings), cancellation));

    /// <summary>Asks for the password, unless the wallet is unlocked already. False if the user declines.</summary>
    public async Task<bool> UnlockAsync(StoredWallet wallet, CancellationToken cancellation)
    {
        wallet.RequireSecret();
        return keyring.Unlocked == wallet.Name
            || await AloneAsync(() => AskAsync(new($"Unlock {wallet.Name}") { Wallet = wallet, Yes = "Unlock" }, cancellation));
    }

    private Question Approval(Network network, StoredWallet wallet, IReadOnlyList<Fact> facts, IReadOnlyList<string> warnings) =>
        new($"Confirm on {network}")
        {
            Network = network,
            Facts = [.. facts, .. seat.ConnectionTo(network).Endpoint is { } node ? [new Fact("Node", $"{node}")] : Array.Empty<Fact>()],
            Warnings = warnings,
            Wallet = wallet,
            Yes = "Sign and send",
        };

    private static Question Outcome(Spend spend, bool isOver, Network network, Func<Effect, IEnumerable<Fact>>? facts)
    {
        var entry = spend.Entry!;
        var isLost = entry.Standing.State is PaymentState.Failed or PaymentState.Dropped;
        string?[] warnings =
        [
            spend.IsRepeat
                ? $"This repeats a {entry.Purpose} of {Wording.When(entry.Time)} whose outcome you never saw, so nothing new was signed."
                : null,
            isOver ? null : "The outcome is not known yet, and nothing is lost. Do not pay again: the wallet's Pending tab will settle it.",
        ];
        return new Question(
            spend.IsRepeat ? "You sent this before"
            : isOver ? Headline(entry)
            : "Not settled yet"
        )
        {
            Network = network,
            Standing = entry.Standing,
            Facts = entry.ToTransfer().Statement(isLost ? [] : facts?.Invoke(entry.Transaction.Effect) ?? []),
            Warnings = [.. warnings.OfType<string>()],
            Yes = spend.IsRepeat && isOver ? "Do it a second time" : null,
            IsRisky = true,
            No = "Done",
            IsOutcome = true,
        };
    }

    /// <summary>It must never invite a second payment when the first may have been made.</summary>
    private static string Headline(JournalEntry entry) =>
        (entry.IsCancellation, entry.Standing.State) switch
        {
            (true, PaymentState.Confirmed) => "Cancelled",
            (true, PaymentState.Pending) => "Trying to cancel",
            (true, _) => "Not cancelled: the payment may have been made",
            (_, PaymentState.Failed) when entry.Transaction.Effect.Amount.Asset.Token is not null => "It may not have gone through",
            (_, PaymentState.Failed or PaymentState.Dropped) => "It did not go through",
            _ => "Sent",
        };

    private static async Task AcknowledgeAsync(Payments payments, JournalEntry entry)
    {
        try
        {
            await payments.AcknowledgeAsync([entry], CancellationToken.None);
        }
        catch (SatchelException)
        {
            // The outcome stands. It stays listed as unseen, which errs toward not paying again.
        }
    }

    private async Task<Spend?> RunAsync(
        Errand errand,
        Payments payments,
        Order order,
        Network network,
        StoredWallet wallet,
        bool again,
        CancellationToken cancellation
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Plan? shown = null;
        List<string> expiries = [];
        var settings = new SpendSettings(() => keyring.KeysOf(wallet))
        {
            Again = again,
            Show = plan => shown = plan,
            Approve = plan =>
                RequireAsync(Approval(network, wallet, plan.Statement(), [.. expiries, .. shown!.Warnings]) with { Plan = plan }),
        };
        errand = errand with
        {
            Expired = entry => expiries.Add($"{entry.Id} has expired and can never confirm, so this is a new plan."),
            Repeats = entry => entry.Standing.State == PaymentState.Unknown ? RequireAsync(Resend(entry)) : Task.CompletedTask,
        };
        try
        {
            return await errand.RunAsync(payments, order, settings, stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }

        Question Resend(JournalEntry entry) =>
            new("You sent this before")
            {
                Network = network,
                Lead =
                    "Its outcome is not known, and it may still confirm. The node does not have it; the same bytes can be sent again safely.",
                Facts = entry.ToTransfer().Statement([]),
                Yes = "Send the same bytes again",
            };

        async Task RequireAsync(Question question)
        {
            if (!await AskAsync(question, cancellation))
            {
                await stop.CancelAsync();
                stop.Token.ThrowIfCancellationRequested();
            }

            var waiting = new Question("Sending")
            {
                Network = network,
                Facts = question.Facts,
                IsWaiting = true,
                No = "Stop waiting",
            };
            Show(waiting);
            _ = waiting.Answer.Task.ContinueWith(_ => stop.Cancel(), TaskScheduler.Default);
        }
    }

    private Task<bool> AskAsync(Question question, CancellationToken cancellation)
    {
        Show(question);
        return question.Answer.Task.WaitAsync(cancellation);
    }

    private void Show(Question? question)
    {
        Current = question;
        Changed?.Invoke();
    }

    private async Task<T> AloneAsync<T>(Func<Task<T>> work)
    {
        if (Interlocked.Exchange(ref _isOpen, 1) == 1)
        {
            throw SatchelException.Failed("busy", "Another payment is still being confirmed in this tab. Finish that one first.");
        }

        try
        {
            return await Task.Run(work);
        }
        finally
        {
            Show(null);
            _isOpen = 0;
        }
    }
}
