namespace Satchel.Wallet;

/// <summary>What is left of the fees and the rent that were approved for a list. Rows go by their index.</summary>
internal sealed class BatchAllowance(BatchQuote? quote, Asset coin)
{
    private readonly Dictionary<int, (Amount Fee, Amount Rent)> _chargedByFirstRow = [];
    private Amount _fee = FeeAllowance.WithHeadroom(quote?.Fee ?? coin.Zero);

    // Rent does not move with the market, so it gets no headroom.
    private Amount _rent = quote?.Rent ?? coin.Zero;

    /// <summary>Refuses a plan that is not covered.</summary>
    public void Charge(Plan plan, int[] rows)
    {
        var rent = plan.Rent ?? coin.Zero;
        if (rent > _rent)
        {
            throw SatchelException.Failed(
                "fee-too-high",
                "The rent for new accounts has risen past what you approved, so Satchel stopped. Run the command again to go on from here."
            );
        }

        (_fee, _rent) = (FeeAllowance.Charge(_fee, plan), _rent - rent);
        _chargedByFirstRow[rows[0]] = (plan.Effect.Fee, rent);
    }

    /// <summary>A row that was charged for and is unpaid again has expired, which costs nothing.</summary>
    public void Refund(List<int> unpaid)
    {
        foreach (var row in unpaid)
        {
            if (_chargedByFirstRow.Remove(row, out var charged))
            {
                (_fee, _rent) = (_fee + charged.Fee, _rent + charged.Rent);
            }
        }
    }
}
