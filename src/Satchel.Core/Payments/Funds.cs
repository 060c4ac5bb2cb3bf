namespace Satchel.Core;

/// <summary>The checks on amount and fee that all chains share.</summary>
internal static class Funds
{
    /// <summary>The amount to send: the one asked for, or for <c>max</c> all that the fee leaves. Refuses what cannot be paid.</summary>
    /// <param name="asked">Null for <c>max</c>.</param>
    /// <param name="balance">The confirmed balance.</param>
    /// <param name="reserved">What unconfirmed payments will take of it.</param>
    /// <param name="fee">The fee, if it is paid in the same asset; else zero.</param>
    public static Amount Resolve(Amount? asked, Amount balance, Amount reserved, Amount fee)
    {
        var most = balance - reserved - fee;
        if (asked is { } amount ? amount.Units <= most.Units : most.Units > 0)
        {
            return asked ?? most;
        }

        var held = reserved.IsZero ? $"{balance}" : $"{balance}, of which {reserved} is promised to pending payments";
        var needed = asked is { IsZero: false } ? $"{asked}{(fee.IsZero ? "" : $" and a fee of up to {fee}")}" : $"a fee of up to {fee}";
        throw SatchelException.Failed(
            "insufficient-funds",
            asked is null && fee.IsZero
                ? $"There is nothing to send: the account holds {held}."
                : $"Not enough funds: this needs {needed}, and the account holds {held}. "
                    + (most.Units > 0 ? $"The most that it can send is {most}." : "Fund the account first.")
        );
    }

    /// <summary>
    /// Refuses a fee above <paramref name="ceiling"/>, or above both <paramref name="usual"/> and the amount, unless the options
    /// allow it. Warns of any other fee that exceeds the amount.
    /// </summary>
    public static void CheckFee(Amount amount, Amount fee, Amount usual, Amount ceiling, PaymentOptions options, List<string> warnings)
    {
        var exceedsAmount = amount.Asset == fee.Asset && !amount.IsZero && fee > amount;
        var problem =
            fee > ceiling ? $"The fee of up to {fee} is above the limit of {ceiling}."
            : exceedsAmount ? $"The fee of up to {fee} is more than the {amount} being sent."
            : null;
        if (problem is null)
        {
            return;
        }

        if (fee > usual && !options.Has(PaymentOption.AllowHighFee))
        {
            throw SatchelException.Failed("fee-too-high", $"{problem} Nothing was signed. Wait for lower fees, or add --allow-high-fee.");
        }

        warnings.Add(problem);
    }
}
