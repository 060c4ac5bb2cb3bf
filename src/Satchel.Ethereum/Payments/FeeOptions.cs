using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>What a user may say of a transaction's fee. Each is null where it is left to Satchel.</summary>
internal sealed record FeeOptions(Speed Speed, BigInteger? GivenTip, BigInteger? GivenCap, ulong? GivenGas)
{
    /// <summary>No transaction needs less.</summary>
    private const ulong MinGas = 21_000;

    private const ulong MaxGas = 1_000_000_000;

    public static PaymentOption Tip { get; } =
        new("tip", "GWEI", "Ethereum: the priority fee for each unit of gas, such as 1.5.") { ConcernsFee = true };

    public static PaymentOption MaxFee { get; } =
        new("max-fee", "GWEI", "Ethereum: the most to pay for each unit of gas, tip included.") { ConcernsFee = true };

    public static PaymentOption GasLimit { get; } =
        new("gas-limit", "N", "Ethereum: the most gas to use. Default: from the node's estimate.") { ConcernsFee = true };

    public static FeeOptions In(PaymentOptions options)
    {
        var given = new FeeOptions(Speeds.In(options), PriceIn(options, Tip), PriceIn(options, MaxFee), options.Number(GasLimit));
        if (given.GivenGas is < MinGas or > MaxGas)
        {
            throw SatchelException.BadInput("bad-option", $"--gas-limit takes a number from {MinGas} to {MaxGas}.");
        }

        return given.GivenTip > given.GivenCap
            ? throw SatchelException.BadInput("bad-option", "--max-fee includes the tip, so it cannot be below --tip.")
            : given;
    }

    private static BigInteger? PriceIn(PaymentOptions options, PaymentOption option)
    {
        if (options.Value(option)?.Trim().ToLowerInvariant() is not { } text)
        {
            return null;
        }

        var isWei = text.EndsWith("wei", StringComparison.Ordinal) && !text.EndsWith("gwei", StringComparison.Ordinal);
        var number = (
            isWei ? text[..^3]
            : text.EndsWith("gwei", StringComparison.Ordinal) ? text[..^4]
            : text
        ).TrimEnd();
        return AmountText.TryScale(number, isWei ? 0 : 9, out var wei) && wei.GetBitLength() <= 96
            ? wei
            : throw SatchelException.BadInput(
                "bad-option",
                $"--{option.Name} takes gwei, such as 1.5, or wei, such as 100wei, not {SafeText.Quote(text)}."
            );
    }
}
