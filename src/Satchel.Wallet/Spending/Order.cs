namespace Satchel.Wallet;

/// <summary>Anything that moves funds: a payment, a contract call, a replacement.</summary>
internal sealed class Order
{
    public const string Payment = "payment";
    public const string Cancellation = "cancellation";

    private readonly Func<Journal, CancellationToken, Task<Plan>> _plan;

    /// <param name="payer">The account that signs.</param>
    /// <param name="purpose">Its <see cref="JournalEntry.Purpose"/>.</param>
    /// <param name="intent">What is asked for, so that a repeat can be recognised.</param>
    /// <param name="plan">Plans it, given the transactions in flight. It may be called more than once.</param>
    public Order(Account payer, string purpose, string intent, Func<IReadOnlyList<SignedTransaction>, CancellationToken, Task<Plan>> plan)
        : this(payer, purpose, intent, replaces: null, (journal, cancellation) => plan(journal.InFlight(), cancellation)) { }

    private Order(Account payer, string purpose, string intent, string? replaces, Func<Journal, CancellationToken, Task<Plan>> plan) =>
        (Payer, Purpose, Intent, Replaces, _plan) = (payer, purpose, intent, replaces, plan);

    public Account Payer { get; }

    public string Purpose { get; }

    public string Intent { get; }

    /// <summary>The first version's id, if this is to replace a pending transaction.</summary>
    public string? Replaces { get; }

    public static string IntentOf(Address from, Address? to, Asset asset, Amount? amount) =>
        $"pay {from} {to} {(amount is { } exact ? JournalRecord.Units(exact) : "max")} {asset.Token}".TrimEnd();

    /// <summary>Refuses what no chain should be asked to plan.</summary>
    public static Order ToPay(PaymentRequest request, IChainClient client)
    {
        RequireSupported(request.Options, client.Network);
        if (request.Amount is { Units.Sign: <= 0 })
        {
            throw SatchelException.BadInput("bad-amount", "A payment must be above zero.");
        }

        if (request.Amount is { } amount && amount.Asset != request.Asset)
        {
            throw new ArgumentException("The amount is not in the asset to be sent.", nameof(request));
        }

        var payee = client.Network.Chain.ParseAddress(client.Network, request.To.Text);
        return new Order(
            request.From,
            Payment,
            IntentOf(request.From.Address, payee, request.Asset, request.Amount),
            async (inFlight, cancellation) =>
            {
                var plan = await client.PlanAsync(request with { To = payee }, inFlight, cancellation);
                return plan.Effect.To != payee || (request.Amount is { } asked && plan.Effect.Amount != asked)
                    ? throw new InvalidOperationException("The planned bytes do not make the payment that was asked for.")
                    : plan;
            }
        );
    }

    /// <summary>Speeds up or calls off a journalled transaction. <paramref name="newest"/> is its last version in flight, or else itself.</summary>
    public static Order ToReplace(
        JournalEntry target,
        JournalEntry newest,
        Account payer,
        bool cancel,
        PaymentOptions options,
        IChainClient client
    )
    {
        RequireSupported(options, client.Network);
        var purpose = cancel ? Cancellation : newest.Purpose;
        return new Order(payer, purpose, $"{(cancel ? "cancel" : "bump")} {target.Family}", target.Family, (journal, cancellation) =>
        {
            var versions = journal.VersionsOf(target).ToList();
            var open = versions.FindAll(version => version.IsInFlight);
            if (open.Count == 0 || versions.Exists(version => version.IsInBlock) || (!cancel && open[^1].Purpose != purpose))
            {
                throw SatchelException.Failed(
                    "not-replaceable",
                    versions.Find(version => version.IsInBlock) is { } mined
                        ? $"It is too late: {mined.Id} is in a block."
                        : $"{target.Id} is not pending, so there is nothing to replace. See: satchel tx {target.Id}"
                );
            }

            var request = new Replacement(payer, open.ConvertAll(version => version.Transaction), cancel) { Options = options };
            return client.PlanReplacementAsync(request, journal.InFlight(), cancellation);
        });
    }

    /// <summary>Call it with the journal's lock held.</summary>
    public Task<Plan> PlanAsync(Journal journal, CancellationToken cancellation) => _plan(journal, cancellation);

    public static void RequireSupported(PaymentOptions options, Network network)
    {
        if (options.Given.FirstOrDefault(given => network.Chain.PaymentOptions.All(known => known.Name != given.Name)) is { } option)
        {
            throw SatchelException.BadInput("bad-option", $"--{option.Name} does not apply on {network}. Leave it out, or check -n.");
        }
    }
}
