namespace Satchel.Ethereum;

/// <summary>Plans an ERC-20 payment.</summary>
internal sealed class TokenPlanner(EthereumNode node, TokenReader tokens, Planner planner, Asset coin)
{
    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var available = await FundsAsync(request.From.Address, request.Asset, inFlight, cancellation);
        var amount = available.Resolve(request.Amount, request.Asset.Zero);
        return await PlanAsync(request.From, request.To, amount, request.Options, available, PriceAsync, cancellation);

        Task<Plan> PriceAsync(Draft draft, List<string> warnings) => planner.PlanAsync(draft, inFlight, warnings, cancellation);
    }

    /// <summary>Checks a transfer that fits the <paramref name="available"/>. <paramref name="price"/> gives it a nonce and a fee.</summary>
    public async Task<Plan> PlanAsync(
        Account from,
        Address payee,
        Amount amount,
        PaymentOptions options,
        AvailableBalance available,
        Func<Draft, List<string>, Task<Plan>> price,
        CancellationToken cancellation
    )
    {
        var (payer, token) = (from.Address, EthereumAddress.Parse(amount.Asset.Token!));
        var data = new TransferCall(token, payee, amount.Units).Data;
        var warnings = Payees.TokenSink(payee, token) is { } sink ? [sink] : await Payees.CheckAsync(node, payer, payee, cancellation);
        var plan = await price(new Draft(from, token, coin.Zero, data, options), warnings);
        RequireSuccess(await node.CallAsync(new Call(payer, token, 0, data), BlockTag.Latest, cancellation));
        return InTokens(plan, available);
    }

    /// <summary>Puts the plan that speeds up a token payment in terms of the token.</summary>
    public async Task<Plan> RefineReplacementAsync(Plan plan, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var available = await FundsAsync(plan.Effect.From, plan.Effect.Amount.Asset, inFlight, cancellation);
        return InTokens(plan, available.Replacing(new DecodedTransaction(plan.Bytes.ToArray()).Transaction.Nonce));
    }

    private static Plan InTokens(Plan plan, AvailableBalance available)
    {
        var call = TransferCall.In(new DecodedTransaction(plan.Bytes.ToArray()).Transaction)!;
        var effect = call.Refine(plan.Effect, available.Balance.Asset);
        return plan with
        {
            Effect = effect,
            Explanation = call.Refine(plan.Explanation, effect.From, available.Balance.Asset),
            BalanceAfter = available.After(effect),
        };
    }

    /// <summary>ERC-20 lets a token say no by returning false. Some, USDT among them, return nothing when all is well.</summary>
    private static void RequireSuccess(byte[] output)
    {
        if (output.Length > 0 && (output.Length < Word.Length || !Word.ToNumber(output.AsSpan(0, Word.Length)).IsOne))
        {
            var answer = output.AsSpan().ContainsAnyExcept((byte)0) ? "neither true nor false" : "false";
            throw SatchelException.Failed(
                "token-refused",
                $"The token answers {answer} to this transfer, which would pay a fee and move nothing, so nothing was signed. "
                    + "The token may be paused, or may bar the payer or the payee."
            );
        }
    }

    public async Task<AvailableBalance> FundsAsync(
        Address payer,
        Asset asset,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var height = await node.HeightAsync(cancellation);
        var balance = await tokens.BalanceAtTipAsync(payer, asset, height, cancellation);

        // The bytes are asked, since a transfer that was broadcast or written by hand is journalled as a mere call.
        var promises = inFlight.Select(signed =>
            TransferCall.In(signed.Decode().Transaction) is { } call && call.Token.Text == asset.Token
                ? signed with
                {
                    Effect = call.Refine(signed.Effect, asset),
                }
                : signed
        );
        return new AvailableBalance(payer, await node.NonceAtTipAsync(payer, height, cancellation), balance, [.. promises]);
    }
}
