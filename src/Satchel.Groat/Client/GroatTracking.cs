namespace Satchel.Groat;

/// <summary>Finds out what became of a payment.</summary>
internal sealed class GroatTracking(IGateway gateway)
{
    public static Standing StandingOf(Movement movement) =>
        movement.Inclusion is { } inclusion
            ? new Standing(PaymentState.Confirmed)
            {
                Height = inclusion.Position.Height,
                Confirmations = inclusion.Confirmations,
                Time = ChainTime.ToDate(inclusion.Time),
                Fee = movement.Payment is { } payment ? Coin.Of(payment.Fee) : null,
            }
            : new Standing(PaymentState.Pending);

    public async Task<IReadOnlyList<Standing>> TrackAllAsync(IReadOnlyList<SignedTransaction> transactions, CancellationToken cancellation)
    {
        var movements = await gateway.PaymentsAsync(
            [.. transactions.Select(signed => GroatChain.ReadPayment(signed.Raw).Id)],
            cancellation
        );
        List<Standing> standings = [];
        foreach (var (transaction, movement) in transactions.Zip(movements))
        {
            standings.Add(movement is null ? await TrackAsync(transaction, cancellation) : StandingOf(movement));
        }

        return standings;
    }

    public async Task<Standing> TrackAsync(SignedTransaction transaction, CancellationToken cancellation)
    {
        var payment = GroatChain.ReadPayment(transaction.Raw);
        if (await gateway.PaymentAsync(payment.Id, cancellation) is { } movement)
        {
            return StandingOf(movement);
        }

        var absent = await (payment.Terms.IsScryp ? ByTimeAsync(payment.Terms, cancellation) : ByNonceAsync(payment.Terms, cancellation));
        if (absent.Reason is null)
        {
            return absent;
        }

        // Only a search that starts after the last chance has gone shows that it was missed, and only if the chain is still this one.
        if (await gateway.PaymentAsync(payment.Id, cancellation) is { } arrived)
        {
            return StandingOf(arrived);
        }

        await gateway.StatusAsync(cancellation);
        return absent;
    }

    /// <summary>Where a standard payment stands if the node does not have it.</summary>
    private async Task<Standing> ByNonceAsync(PaymentTerms terms, CancellationToken cancellation)
    {
        var (nonce, account) = (terms.Nonce, await gateway.AccountAsync(terms.Payer, cancellation));
        if (nonce >= account.Confirmed.Nonce)
        {
            return new Standing(PaymentState.Unknown)
            {
                Reason = nonce > account.NextNonce ? $"Its nonce, {nonce}, cannot be used before nonce {account.NextNonce} is." : null,
            };
        }

        // A reorganisation may yet undo the other payment and let this one in.
        return nonce < await gateway.SettledNonceAsync(terms.Payer, cancellation)
            ? new Standing(PaymentState.Dropped) { Reason = $"Its nonce, {nonce}, was used by another payment." }
            : new Standing(PaymentState.Unknown)
            {
                Reason = $"Another payment used its nonce, {nonce}. That counts as final at {HttpGateway.FinalDepth} confirmations.",
            };
    }

    /// <summary>The same for a scryp payment. The earliest time that a block may have never falls along a chain, so no clock is needed.</summary>
    private async Task<Standing> ByTimeAsync(PaymentTerms terms, CancellationToken cancellation)
    {
        var settled = (await gateway.StatusAsync(cancellation)).Tip.Height - HttpGateway.FinalDepth + 1;
        var headers = settled < 0 ? [] : await gateway.HeadersAsync(settled + 1, HeaderRules.AncestorCount, cancellation);
        return
            headers is [.., var oldest]
            && (headers.Count == HeaderRules.AncestorCount || oldest.Height == 0)
            && HeaderRules.EarliestTime(headers) > (Int128)terms.Time + ScrypRules.Window
            ? new Standing(PaymentState.Dropped)
            {
                HasExpired = true,
                Reason = $"It expired: every block from now on is dated over ten minutes after its time, {ChainTime.Format(terms.Time)}.",
            }
            : new Standing(PaymentState.Unknown);
    }
}
