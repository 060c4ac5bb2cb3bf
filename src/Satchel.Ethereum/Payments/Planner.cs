using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>What an account wants to send. A null <paramref name="Value"/> means all that the fee leaves.</summary>
internal sealed record Draft(Account From, Address? To, Amount? Value, byte[] Data, PaymentOptions Options)
{
    /// <summary>Puts a node's report of a revert into words.</summary>
    public Func<RpcException, string> DescribeRevert { get; init; } = error => SafeText.Clip(error.Reason);
}

/// <summary>Turns a draft into a transaction: nonce, gas and price, checked against the account's funds.</summary>
internal sealed class Planner(EthereumNode node, Asset coin, ulong chainId)
{
    /// <summary>The gas of a plain payment where it has not been repriced. It is never assumed, only recognised.</summary>
    private const ulong PlainGas = 21_000;

    public async Task<Plan> PlanAsync(Draft draft, IReadOnlyList<SignedTransaction> inFlight, List<string> warnings, CancellationToken cancellation)
    {
        // Balance and nonce come from one block, so that each transaction in flight is counted in exactly one of them.
        var payer = draft.From.Address;
        var height = await node.HeightAsync(cancellation);
        var balance = coin.FromUnits(await node.BalanceAsync(payer, BlockTag.At(height), cancellation));
        var mined = await node.NonceAsync(payer, BlockTag.At(height), cancellation);
        var nonce = Nonces.Choose(payer, mined, await node.NonceAsync(payer, BlockTag.Pending, cancellation), inFlight, draft.Options, warnings);
        var reserved = Nonces.Reserved(payer, coin, mined, inFlight);

        var quote = await FeeQuote.ReadAsync(node, cancellation);
        var affordable = BigInteger.Min(draft.Value?.Units ?? balance.Units, balance.Units);
        var estimate = await EstimateAsync(new Call(payer, draft.To, affordable, draft.Data), draft, balance, reserved, cancellation);

        // Code may take another path by the time that it is mined, so all but a plain payment gets a fifth more.
        var gas = estimate == PlainGas ? estimate : estimate + (estimate / 5);
        var price = draft.Value is null && gas == PlainGas ? quote.Exact : quote.Usual;
        var value = Funds.Resolve(draft.Value, balance, reserved, coin.FromUnits(price.Cap * gas));

        var decoded = new DecodedTransaction(new EthereumTransaction(quote.Type, chainId, nonce, price, gas, draft.To, value.Units, draft.Data).SigningBytes());
        var effect = decoded.Transaction.EffectFor(payer, coin);
        Funds.CheckFee(effect.Amount, effect.Fee, usual: Amount.Parse("0.01", coin), ceiling: Amount.Parse("1", coin), draft.Options, warnings);
        var after = balance - reserved - effect.Fee - (effect.To == payer ? coin.Zero : effect.Amount);
        return new Plan(draft.From, decoded.Bytes, effect, decoded.Explain(coin), after)
        {
            Facts = [new("Nonce", $"{decoded.Transaction.Nonce}"), new("Gas", $"{decoded.Transaction.Gas} at up to {Wei.InGwei(decoded.Transaction.Price.Cap)}")],
            Warnings = warnings,
            Notes = new Dictionary<string, string> { [Tracking.PlannedAt] = $"{height}" },
        };
    }

    public Task<Plan> PlanReplacementAsync(Replacement request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
        throw new NotSupportedException($"{node}");

    private async Task<ulong> EstimateAsync(Call call, Draft draft, Amount balance, Amount reserved, CancellationToken cancellation)
    {
        try
        {
            return await node.EstimateGasAsync(call, cancellation);
        }
        catch (RpcException error)
        {
            // A lack of funds is the better explanation, where it applies.
            Funds.Resolve(draft.Value, balance, reserved, coin.Zero);
            throw error.Says("insufficient funds", "gas required exceeds allowance") && balance.IsZero
                ? SatchelException.Failed("insufficient-funds", $"Not enough funds: the account holds {balance}, and cannot pay a fee. Fund it first.")
                : error.Number == 3 || error.Says("revert")
                ? SatchelException.Failed("would-revert", $"The transaction would fail ({draft.DescribeRevert(error)}), so nothing was signed.", error)
                : error;
        }
    }
}
