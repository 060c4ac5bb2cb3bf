namespace Satchel.Wallet;

/// <summary>Anything that moves funds: a payment, a contract call, a replacement.</summary>
/// <param name="Payer">The account that signs.</param>
/// <param name="Purpose">Its <see cref="JournalEntry.Purpose"/>.</param>
/// <param name="Intent">What is asked for, so that a repeat can be recognised.</param>
/// <param name="PlanAsync">Plans it, given the transactions in flight. It may be called more than once.</param>
internal sealed record Order(Account Payer, string Purpose, string Intent, Func<IReadOnlyList<SignedTransaction>, CancellationToken, Task<Plan>> PlanAsync)
{
    public const string Payment = "payment";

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
        return new Order(request.From, Payment, IntentOf(request.From.Address, payee, request.Asset, request.Amount), async (inFlight, cancellation) =>
        {
            var plan = await client.PlanAsync(request with { To = payee }, inFlight, cancellation);
            return plan.Effect.To != payee || (request.Amount is { } asked && plan.Effect.Amount != asked)
                ? throw new InvalidOperationException("The planned bytes do not make the payment that was asked for.")
                : plan;
        });
    }

    public static void RequireSupported(PaymentOptions options, Network network)
    {
        if (options.Given.FirstOrDefault(given => network.Chain.PaymentOptions.All(known => known.Name != given.Name)) is { } option)
        {
            throw SatchelException.BadInput("bad-option", $"--{option.Name} does not apply on {network}. Leave it out, or check -n.");
        }
    }
}
