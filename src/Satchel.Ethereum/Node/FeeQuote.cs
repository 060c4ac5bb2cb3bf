using System.Numerics;
using System.Text.Json.Nodes;

namespace Satchel.Ethereum;

/// <summary>What gas costs now. With no <paramref name="BaseFee"/>, the chain has no fee market and the tip is the whole price.</summary>
internal sealed record FeeQuote(BigInteger? BaseFee, BigInteger Tip)
{
    public TransactionType Type => BaseFee is null ? TransactionType.Legacy : TransactionType.FeeMarket;

    /// <summary>Twice the base fee outlasts five full blocks; what is not needed is not paid.</summary>
    public GasPrice Usual => new((2 * (BaseFee ?? 0)) + Tip, Tip);

    /// <summary>
    /// A price that is paid in full, so that the fee is known to the wei and an account can be emptied. What a higher cap would
    /// leave behind is too little to send.
    /// </summary>
    public GasPrice Exact => GasPrice.Flat((3 * (BaseFee ?? 0) / 2) + Tip);

    public static async Task<FeeQuote> ReadAsync(EthereumNode node, CancellationToken cancellation)
    {
        // The history has one more base fee than blocks: the last is the next block's.
        var history = await node.Rpc.TryCallAsync("eth_feeHistory", ["0x5", BlockTag.Latest.Text, new JsonArray(50)], cancellation);
        var baseFee =
            history?["baseFeePerGas"].OrNull?.Items is [.., var next] && !next.Number.IsZero
                ? next.Number
                : (await node.BlockAsync(BlockTag.Latest, cancellation))?["baseFeePerGas"].OrNull?.Number;
        if (baseFee is not null && await node.Rpc.TryCallAsync("eth_maxPriorityFeePerGas", [], cancellation) is { } tip)
        {
            return new FeeQuote(baseFee, tip.Number);
        }

        var price = (await node.Rpc.CallAsync("eth_gasPrice", [], cancellation)).Number;
        return new FeeQuote(baseFee, BigInteger.Max(price - (baseFee ?? 0), baseFee is null ? 0 : 1));
    }

    public IEnumerable<Fact> Facts() =>
        BaseFee is { } baseFee
            ? [new Fact("Base fee", Wei.InGwei(baseFee)), new Fact("Tip", Wei.InGwei(Tip))]
            : [new Fact("Gas price", Wei.InGwei(Tip))];
}
