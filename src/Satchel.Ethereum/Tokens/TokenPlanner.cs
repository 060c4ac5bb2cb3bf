namespace Satchel.Ethereum;

/// <summary>Plans an ERC-20 payment.</summary>
internal sealed class TokenPlanner(EthereumNode node, TokenReader tokens, Planner planner, Asset coin)
{
    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var (payer, asset, token) = (request.From.Address, request.Asset, EthereumAddress.Parse(request.Asset.Token!));
        var free = await FundsAsync(payer, asset, inFlight, cancellation);
        var amount = Funds.Resolve(request.Amount, free.Balance, free.Reserved, asset.Zero);
        var data = new TransferCall(token, request.To, amount.Units).Data;

        var warnings = await WarningsAsync(payer, request.To, token, cancellation);
        var draft = new Draft(request.From, token, coin.Zero, data, request.Options) { DescribeRevert = error => Revert.Describe(error) };
        var plan = await planner.PlanAsync(draft, inFlight, warnings, cancellation);
        RequireSuccess(await node.CallAsync(new Call(payer, token, 0, data), BlockTag.Latest, cancellation));

        var planned = TransferCall.In(new DecodedTransaction(plan.Bytes.ToArray()).Transaction)!;
        return plan with
        {
            Effect = planned.Refine(plan.Effect, asset),
            Explanation = planned.Refine(plan.Explanation, payer, asset),
            BalanceAfter = free.Balance - free.Reserved - (planned.Payee == payer ? asset.Zero : amount),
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
                $"The token answers {answer} to this transfer, which would pay a fee and move nothing, so nothing was signed. " +
                "The token may be paused, or may bar the payer or the payee.");
        }
    }

    private async Task<(Amount Balance, Amount Reserved)> FundsAsync(
        Address payer, Asset asset, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        // Balance and nonce come from one block, so that each payment in flight is counted in exactly one of them.
        var block = BlockTag.At(await node.HeightAsync(cancellation));
        var balance = await tokens.BalanceAsync(payer, asset, block, cancellation);

        // The bytes are asked, since a transfer that was broadcast or written by hand is journalled as a mere call.
        var promises = inFlight.Select(signed => TransferCall.In(signed.Decode().Transaction) is { } call && call.Token.Text == asset.Token
            ? signed with { Effect = call.Refine(signed.Effect, asset) }
            : signed);
        return (balance, Nonces.Reserved(payer, asset, await node.NonceAsync(payer, block, cancellation), promises));
    }

    private async Task<List<string>> WarningsAsync(Address payer, Address payee, Address token, CancellationToken cancellation) =>
        payee == token ? ["The payee is the token's own contract. Tokens sent there are almost always lost for good."]
        : payee == EthereumAddress.Zero ? ["The payee is the zero address, whose key nobody holds: tokens sent there are lost."]
        : await Payees.CheckAsync(node, payer, payee, cancellation);
}
