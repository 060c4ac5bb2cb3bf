namespace Satchel.Solana;

/// <summary>An account's SOL, and what its transactions in flight may still take of it.</summary>
internal sealed record Purse(Amount Balance, Amount Reserved)
{
    public Amount Free => Balance - Reserved;

    public static async Task<Purse> ReadAsync(
        SolanaNode node,
        Pubkey payer,
        Asset coin,
        IEnumerable<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var (lamports, slot) = await node.BalanceAsync(payer, cancellation);
        var reserved = coin.Zero;
        foreach (var open in await OutstandingAsync(node, payer, slot, inFlight, cancellation))
        {
            var message = open.Message();
            reserved +=
                open.Effect.Fee + coin.FromUnits(message.LamportsSent(coin) + (open.Note(Notes.Rent) ?? message.LamportsDeposited()));
        }

        return new Purse(coin.FromUnits(lamports), reserved);
    }

    /// <summary>The payer's transactions that a balance read at <paramref name="slot"/> does not reflect, and that can still land.</summary>
    public static async Task<IReadOnlyList<SignedTransaction>> OutstandingAsync(
        SolanaNode node,
        Pubkey payer,
        long slot,
        IEnumerable<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        List<SignedTransaction> outstanding = [];
        long? height = null;
        foreach (var signed in inFlight.Where(signed => signed.Effect.From == payer.Address))
        {
            // The height comes before the status: what had no status after its last chance has none to come.
            height ??= (await node.TipAsync("confirmed", cancellation)).Height;
            var message = signed.Message();
            var alive =
                message.IsDurable()
                || (
                    signed.Note(Notes.LastValidHeight) is { } last
                        ? height <= last
                        : (await node.CheckBlockhashAsync(message.Blockhash, cancellation)).IsValid
                );
            var (status, _) = await node.StatusAsync(signed.Id, searchHistory: false, cancellation);
            if (status is null ? alive : !status.IsConfirmed || status.Slot > slot)
            {
                outstanding.Add(signed);
            }
        }

        return outstanding;
    }
}
