namespace Satchel.Ethereum;

/// <summary>Plans an ERC-20 payment.</summary>
internal sealed class TokenPlanner(EthereumNode node, TokenReader tokens, Planner planner, Asset coin)
{
    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var (balance, reserved) = await FundsAsync(request.From.Address, request.Asset, inFlight, cancellation);
        var amount = Funds.Resolve(request.Amount, balance, reserved, request.Asset.Zero);
        return await PlanAsync(request.From, request.To, amount, request.Options, balance - reserved, PriceAsync, cancellation);

        Task<Plan> PriceAsync(Draft draft, List<string> warnings) => planner.PlanAsync(draft, inFlight, warnings, cancellation);
    }

    /// <summary>Checks a transfer that fits the <paramref name="free"/> tokens. <paramref name="price"/> gives it a nonce and a fee.</summary>
    public async Task<Plan> PlanAsync(
        Account from,
        Address payee,
        Amount amount,
        PaymentOptions options,
        Amount free,
        Func<Draft, List<string>, Task<Plan>> price,
        CancellationToken cancellation
    )
    {
        var (payer, asset, token) = (from.Address, amount.Asset, EthereumAddress.Parse(amount.Asset.Token!));
        var data = new TransferCall(token, payee, amount.Units).Data;

        var warnings = await WarningsAsync(payer, payee, token, cancellation);
        var draft = new Draft(from, token, coin.Zero, data, options) { DescribeRevert = error => Revert.Describe(error) };
        var plan = await price(draft, warnings);
        RequireSuccess(await node.CallAsync(new Call(payer, token, 0, data), BlockTag.Latest, cancellation));

        var planned = TransferCall.In(new DecodedTransaction(plan.Bytes.ToArray()).Transaction)!;
        return plan with
        {
            Effect = planned.Refine(plan.Effect, asset),
            Explanation = planned.Refine(plan.Explanation, payer, asset),
            BalanceAfter = free - (planned.Payee == payer ? asset.Zero : amount),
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

    public async Task<(Amount Balance, Amount Reserved)> FundsAsync(
        Address payer,
        Asset asset,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        // Balance and nonce come from one block, so that each payment in flight is counted in exactly one of them.
        var block = BlockTag.At(await node.HeightAsync(cancellation));
        var balance = await tokens.BalanceAsync(payer, asset, block, cancellation);

        // The bytes are asked, since a transfer that was broadcast or written by hand is journalled as a mere call.
        var promises = inFlight.Select(signed =>
            TransferCall.In(signed.Decode().Transaction) is { } call && call.Token.Text == asset.Token
                ? signed with
                {
                    Effect = call.Refine(signed.Effect, asset),
                }
                : signed
        );
        return (balance, Nonces.Reserved(payer, asset, await node.NonceAsync(payer, block, cancellation), promises));
    }

    private async Task<List<string>> WarningsAsync(Address payer, Address payee, Address token, CancellationToken cancellation) =>
        payee == token ? ["The payee is the token's own contract. Tokens sent there are almost always lost for good."]
        : payee == EthereumAddress.Zero ? ["The payee is the zero address, whose key nobody holds: tokens sent there are lost."]
        : await Payees.CheckAsync(node, payer, payee, cancellation);
}
