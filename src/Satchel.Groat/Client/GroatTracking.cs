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
                IsFinal = inclusion.Confirmations >= ChainTip.FinalDepth,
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
        Dictionary<(long Height, long Time), Anchor?> anchors = [];
        foreach (var (transaction, movement) in transactions.Zip(movements))
        {
            standings.Add(await (movement is null ? AbsentAsync(GroatChain.ReadPayment(transaction.Raw)) : AnchoredAsync(movement)));
        }

        return standings;

        // A payment's place names its block by height and time only. A proof names the very block, and one serves all its payments.
        async Task<Standing> AnchoredAsync(Movement movement)
        {
            var standing = StandingOf(movement);
            if (movement.Inclusion is not { } inclusion || standing.IsFinal)
            {
                return standing;
            }

            var place = (inclusion.Position.Height, inclusion.Time);
            if (!anchors.TryGetValue(place, out var anchor))
            {
                var header = (await gateway.ProofAsync(movement.Id, cancellation))?.Header;
                anchors[place] = anchor =
                    header is { } proven && (proven.Height, proven.Time) == place
                        ? new Anchor(place.Height, $"{proven.ComputeHash()}")
                        : null;
            }

            return anchor is null ? new Standing(PaymentState.Unknown) : standing with { Anchor = anchor };
        }

        async Task<Standing> AbsentAsync(Payment payment)
        {
            var terms = payment.Terms;
            var absent = await (terms.IsScryp ? ByTimeAsync(terms, cancellation) : ByNonceAsync(terms, cancellation));
            if (absent.Reason is null)
            {
                return absent;
            }

            // Only a search that starts after the last chance has gone shows that it was missed, and only if the chain is still this one.
            if (await gateway.PaymentAsync(payment.Id, cancellation) is { } arrived)
            {
                return await AnchoredAsync(arrived);
            }

            await gateway.StatusAsync(cancellation);
            return absent;
        }
    }

    /// <summary>Where a standard payment stands if the node does not have it.</summary>
    private async Task<Standing> ByNonceAsync(PaymentTerms terms, CancellationToken cancellation)
    {
        var height = (await gateway.StatusAsync(cancellation)).Tip.Height;
        var (nonce, account) = (terms.Nonce, await gateway.AccountAsync(terms.Payer, cancellation));
        if (nonce >= account.Confirmed.Nonce)
        {
            return new Standing(PaymentState.Unknown)
            {
                Reason = nonce > account.NextNonce ? $"Its nonce, {nonce}, cannot be used before nonce {account.NextNonce} is." : null,
                AbsentUpTo = height,
            };
        }

        // A reorganisation may yet undo the other payment and let this one in.
        return nonce < await gateway.SettledNonceAsync(terms.Payer, cancellation)
            ? new Standing(PaymentState.Dropped)
            {
                IsFinal = true,
                AbsentUpTo = height,
                Reason = $"Its nonce, {nonce}, was used by another payment.",
            }
            : new Standing(PaymentState.Unknown)
            {
                AbsentUpTo = height,
                Reason = $"Another payment used its nonce, {nonce}. That counts as final at {ChainTip.FinalDepth} confirmations.",
            };
    }

    /// <summary>The same for a scryp payment. The earliest time that a block may have never falls along a chain, so no clock is needed.</summary>
    private async Task<Standing> ByTimeAsync(PaymentTerms terms, CancellationToken cancellation)
    {
        var settled = (await gateway.StatusAsync(cancellation)).Tip.Height - ChainTip.FinalDepth + 1;
        var headers = settled < 0 ? [] : await gateway.HeadersAsync(settled + 1, HeaderRules.AncestorCount, cancellation);
        return
            headers is [.., var oldest]
            && (headers.Count == HeaderRules.AncestorCount || oldest.Height == 0)
            && HeaderRules.EarliestTime(headers) > (Int128)terms.Time + ScrypRules.Window
            ? new Standing(PaymentState.Dropped)
            {
                HasExpired = true,
                IsFinal = true,
                Reason = $"It expired: every block from now on is dated over ten minutes after its time, {ChainTime.Format(terms.Time)}.",
            }
            : new Standing(PaymentState.Unknown);
    }
}
