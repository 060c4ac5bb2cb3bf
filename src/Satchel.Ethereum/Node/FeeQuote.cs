using System.Numerics;
using System.Text.Json.Nodes;

namespace Satchel.Ethereum;

/// <summary>What gas costs now, and what to offer for it.</summary>
/// <param name="BaseFee">Null on a chain with no fee market, where the tip is the whole price.</param>
/// <param name="Suggested">The node's tip.</param>
/// <param name="Floor">The least tip that is offered unasked. Nodes suggest less than their own pools or builders take, down to 0.</param>
internal sealed record FeeQuote(BigInteger? BaseFee, BigInteger Suggested, BigInteger Floor)
{
    private const long Gwei = 1_000_000_000;

    public TransactionType Type => BaseFee is null ? TransactionType.Legacy : TransactionType.FeeMarket;

    public static async Task<FeeQuote> ReadAsync(EthereumNode node, ulong chainId, CancellationToken cancellation)
    {
        // The history has one more base fee than blocks: the last is the next block's.
        var history = await node.Rpc.TryCallAsync("eth_feeHistory", ["0x5", BlockTag.Latest.Text, new JsonArray(50)], cancellation);
        var baseFee =
            history?["baseFeePerGas"].OrNull?.Items is [.., var next] && !next.Number.IsZero
                ? next.Number
                : (await node.BlockAsync(BlockTag.Latest, cancellation))?["baseFeePerGas"].OrNull?.Number;
        if (baseFee is not null && await node.Rpc.TryCallAsync("eth_maxPriorityFeePerGas", [], cancellation) is { } tip)
        {
            return new FeeQuote(baseFee, tip.Number, FloorOn(chainId));
        }

        // A chain with no fee market may be free of charge.
        var price = (await node.Rpc.CallAsync("eth_gasPrice", [], cancellation)).Number;
        return new FeeQuote(baseFee, BigInteger.Max(price - (baseFee ?? 0), 0), baseFee is null ? 0 : FloorOn(chainId));
    }

    /// <summary>Twice the base fee outlasts five full blocks, and a quarter more than it one. What is not needed is not paid.</summary>
    public GasPrice At(Speed speed) => WithTip(speed, TipAt(speed));

    /// <summary>The price with what the user has set, and warnings where that may not confirm.</summary>
    public GasPrice For(FeeOptions options, List<string> warnings)
    {
        if (BaseFee is null)
        {
            return options.GivenTip is null
                ? GasPrice.Flat(options.GivenCap ?? TipAt(options.Speed))
                : throw SatchelException.BadInput("bad-option", "This chain has one gas price and no tip. Set it with --max-fee.");
        }

        var usual = WithTip(options.Speed, options.GivenTip ?? TipAt(options.Speed));
        var price = options.GivenCap is { } cap ? new GasPrice(cap, BigInteger.Min(cap, usual.Tip)) : usual;
        if (price.Cap < BaseFee)
        {
            warnings.Add(
                $"--max-fee is below the base fee of {Wei.InGwei(BaseFee.Value)}. It cannot confirm until that falls, and holds up later payments."
            );
        }
        else if (price.Tip < Floor)
        {
            warnings.Add($"A tip below {Wei.InGwei(Floor)} may be refused here, or never get into a block.");
        }

        return price;
    }

    /// <summary>
    /// A price that is paid in full, so that the fee is known to the wei and an account can be emptied. What a higher cap would
    /// leave behind is too little to send.
    /// </summary>
    public GasPrice Exact(FeeOptions options) =>
        GasPrice.Flat(
            options.GivenCap ?? (((BaseFee ?? 0) * options.Speed.Pick(5, 6, 8) / 4) + (options.GivenTip ?? TipAt(options.Speed)))
        );

    public IEnumerable<Fact> Facts() =>
        BaseFee is { } baseFee
            ?
            [
                new("Base fee", Wei.InGwei(baseFee)),
                new("Tip", Wei.InGwei(TipAt(Speed.Normal))),
                .. Speeds.Facts(speed => $"a tip of {Wei.InGwei(At(speed).Tip)}, up to {Wei.InGwei(At(speed).Cap)} in all"),
            ]
            : [new("Gas price", Wei.InGwei(Suggested)), .. Speeds.Facts(speed => Wei.InGwei(TipAt(speed)))];

    /// <summary>Polygon's pools demand about 25 gwei, and geth's builder 0.001. Arbitrum takes no tip. On Ethereum, builders compete.</summary>
    private static BigInteger FloorOn(ulong chainId) =>
        chainId switch
        {
            137 or 80002 => 30 * Gwei,
            42161 or 421614 => 0,
            1 or 11155111 or 560048 => Gwei / 20,
            _ => Gwei / 1000,
        };

    private BigInteger TipAt(Speed speed)
    {
        var normal = BigInteger.Max(Suggested, Floor);
        return BaseFee is null
            ? speed.Pick(normal, normal, normal * 5 / 4)
            : speed.Pick(BigInteger.Max(Suggested / 2, Floor), normal, normal * 2);
    }

    private GasPrice WithTip(Speed speed, BigInteger tip) => new(((BaseFee ?? 0) * speed.Pick(5, 8, 12) / 4) + tip, tip);
}
