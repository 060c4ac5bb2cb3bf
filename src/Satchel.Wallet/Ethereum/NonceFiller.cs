using Satchel.Ethereum;

namespace Satchel.Wallet;

/// <summary>Uses up nonces with empty payments to oneself. Each goes the one way to spend, so a run that is cut short can simply be repeated.</summary>
internal sealed class NonceFiller(EthereumClient client, Payments payments, Account account, PaymentOptions options)
{
    /// <summary>The most that filling these nonces can cost, and what the user must know first.</summary>
    public async Task<(Amount Cost, List<string> Warnings)> QuoteAsync(IReadOnlyList<ulong> nonces, CancellationToken cancellation)
    {
        var coin = client.Network.Coin;
        List<string> warnings = [];
        foreach (var nonce in nonces)
        {
            warnings.AddRange(await FutureAddresses.CheckAsync(client.Node, DraftAt(nonce), nonce, coin, [], cancellation));
        }

        var each = nonces.Count == 0 ? coin.Zero : (await client.Planner.PlanAsync(DraftAt(nonces[0]), [], [], cancellation)).Effect.Fee;
        return (FeeAllowance.WithHeadroom(coin.FromUnits(each.Units * nonces.Count)), warnings);
    }

    /// <summary>Fills the nonces in order, for no more than the approved cost. Returns the filler that did not confirm in time; else null.</summary>
    public async Task<JournalEntry?> FillAsync(
        IReadOnlyList<ulong> nonces,
        Amount approved,
        IKeySource keys,
        TimeSpan patience,
        Action<string>? progress,
        CancellationToken cancellation
    )
    {
        var done = 0;
        foreach (var window in nonces.Chunk(await client.Planner.WindowAsync(account.Address, cancellation)))
        {
            List<JournalEntry> sent = [];
            foreach (var nonce in window)
            {
                progress?.Invoke($"Filling nonce {nonce} ({++done} of {nonces.Count})");
                var order = new Order(account, "filler", $"fill {account.Address} {nonce}", (inFlight, token) =>
                    client.Planner.PlanAsync(DraftAt(nonce), inFlight, [], token)
                );
                var settings = new SpendSettings(() => new BorrowedKeys(keys))
                {
                    Show = plan => approved = FeeAllowance.Charge(approved, plan),
                };
                sent.Add((await payments.SpendAsync(order, settings, cancellation)).Entry!);
            }

            foreach (var entry in sent)
            {
                var outcome = await payments.WaitAsync(entry, PaymentState.Confirmed, patience, cancellation);
                if (outcome.IsInFlight)
                {
                    return outcome;
                }
            }

            await payments.AcknowledgeAsync(sent, CancellationToken.None);
        }

        return null;
    }

    private Draft DraftAt(ulong nonce) =>
        new(account, account.Address, client.Network.Coin.Zero, [], options.With(PaymentOption.Nonce, $"{nonce}"));
}
