using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>Takes a tab's intents through the one way to spend, and asks its questions in the dialog. One runs at a time.</summary>
internal sealed class Checkout(TabSession session, Keyring keyring)
{
    private int _isOpen;

    /// <summary>Raised on any thread.</summary>
    public event Action? Changed;

    public Question? Current { get; private set; }

    /// <summary>Makes an intent, given a connection and its journal.</summary>
    public delegate Task<T> Intending<T>(Payments payments, CancellationToken cancellation);

    /// <summary>
    /// Plans, confirms, signs, submits and follows an intent, and returns once the user has closed its outcome; null if they declined.
    /// If it throws, it has paid nothing.
    /// </summary>
    /// <param name="network">Where to pay, at this tab's node for it.</param>
    /// <param name="wallet">The wallet that signs.</param>
    /// <param name="intending">What to do.</param>
    /// <param name="cancellation">Ends the dialog. An outcome that it cuts short counts as unseen.</param>
    public Task<JournalEntry?> SpendAsync(
        Network network,
        StoredWallet wallet,
        Intending<SingleIntent> intending,
        CancellationToken cancellation
    ) =>
        AloneAsync(async () =>
        {
            wallet.RequireSecret();
            await using var client = await session.ConnectAsync(network, cancellation);
            var payments = new Payments(session.Home, client);
            var intent = await intending(payments, cancellation);
            for (var again = false; ; again = true)
            {
                using var prompt = new DialogPrompt(this, wallet, waitsInDialog: true, cancellation);
                SendResult result;
                try
                {
                    result = await payments.SendAsync(intent, OptionsFor(network, wallet, prompt) with { Again = again }, prompt.Stop);
                }
                catch (OperationCanceledException) when (prompt.Stop.IsCancellationRequested)
                {
                    return null;
                }

                if (result is not { IsDeclined: false, Entry: { } entry })
                {
                    return null;
                }

                var wantsAnother = await AskAsync(Outcome(result, intent), cancellation);
                if (!result.IsOpen)
                {
                    await AcknowledgeAsync(payments, result);
                }

                if (!wantsAnother)
                {
                    return entry;
                }
            }
        });

    /// <summary>The options for a list, whose progress and outcome its own page shows. The dialog only asks for the approval.</summary>
    public SendOptions OptionsFor(Network network, StoredWallet wallet) =>
        OptionsFor(network, wallet, new DialogPrompt(this, wallet, waitsInDialog: false, CancellationToken.None));

    /// <summary>Asks for the password, unless the wallet is unlocked already. False if the user declines.</summary>
    public async Task<bool> UnlockAsync(StoredWallet wallet, CancellationToken cancellation)
    {
        wallet.RequireSecret();
        return keyring.Unlocked == wallet.Name
            || await AloneAsync(() => AskAsync(new($"Unlock {wallet.Name}") { Wallet = wallet, Yes = "Unlock" }, cancellation));
    }

    private SendOptions OptionsFor(Network network, StoredWallet wallet, ISendPrompt prompt) =>
        new(prompt, () => new KeySigner(keyring.KeysOf(wallet)))
        {
            Goal = WaitGoal.UsualOn(network),
            Patience = session.Surroundings.Timeout ?? Follower.UsualPatience,
        };

    private Question Approval(Proposal proposal, StoredWallet wallet)
    {
        var network = proposal.Network;
        if (proposal.Parts.Count == 0)
        {
            return new Question(proposal.Repeats.Count > 0 ? "You sent this before" : $"Confirm on {network}")
            {
                Network = network,
                Lead =
                    "Its outcome is not known, and it may still confirm. The node does not have it; the same bytes can be sent again safely.",
                Facts = proposal.Statement(),
                Warnings = proposal.Warnings,
                Yes = "Send the same bytes again",
            };
        }

        return new Question($"Confirm on {network}")
        {
            Network = network,
            Facts =
            [
                .. proposal.Statement(),
                .. session.ConnectionTo(network).Endpoint is { } node ? [new Fact("Node", $"{node}")] : Array.Empty<Fact>(),
            ],
            Warnings = proposal.Warnings,
            Plan = proposal.Plan,
            Wallet = wallet,
            Yes = "Sign and send",
        };
    }

    private static Question Outcome(SendResult result, SingleIntent intent)
    {
        var entry = result.Entry!;
        string?[] warnings =
        [
            result.IsRepeat ? Statements.RepeatNotice(entry, byKey: false) : null,
            result.Trouble?.Message,
            result.IsOpen
                ? "The outcome is not known yet, and nothing is lost. Do not pay again: the wallet's Pending tab will settle it."
                : null,
        ];
        return new Question(
            result.IsRepeat ? "You sent this before"
            : result.IsOpen ? "Not settled yet"
            : Headline(entry)
        )
        {
            Network = result.Proposal.Network,
            Standing = entry.Standing,
            Facts = entry.ToTransfer().Statement(intent.ResultsOf(entry.Effect, entry.Standing)),
            Warnings = [.. warnings.OfType<string>()],
            Yes = result.IsRepeat && !result.IsOpen ? "Do it a second time" : null,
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

    private static async Task AcknowledgeAsync(Payments payments, SendResult result)
    {
        try
        {
            await payments.AcknowledgeAsync(result, CancellationToken.None);
        }
        catch (SatchelException)
        {
            // The outcome stands. It stays listed as unseen, which errs toward not paying again.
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

    /// <summary>Asks in the dialog. For a single transaction the dialog stays open while it is sent, with a button that ends the wait.</summary>
    private sealed class DialogPrompt(Checkout checkout, StoredWallet wallet, bool waitsInDialog, CancellationToken cancellation)
        : ISendPrompt,
            IDisposable
    {
        private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        public bool AsksAPerson => true;

        public CancellationToken Stop => _stop.Token;

        public async Task<bool> ApproveAsync(Proposal proposal, CancellationToken cancellation)
        {
            var question = checkout.Approval(proposal, wallet);
            if (!waitsInDialog)
            {
                return await checkout.AloneAsync(() => checkout.AskAsync(question, cancellation));
            }

            if (!await checkout.AskAsync(question, cancellation))
            {
                return false;
            }

            var waiting = new Question("Sending")
            {
                Network = proposal.Network,
                Facts = question.Facts,
                IsWaiting = true,
                No = "Stop waiting",
            };
            checkout.Show(waiting);
            _ = waiting.Answer.Task.ContinueWith(_ => _stop.Cancel(), TaskScheduler.Default);
            return true;
        }

        public void Dispose() => _stop.Dispose();
    }
}
