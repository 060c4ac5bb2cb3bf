namespace Satchel.Wallet;

/// <summary>What the user has agreed to, and what is left of its fees and rent.</summary>
internal sealed class Approval(Proposal proposal)
{
    private readonly Dictionary<int, (Amount Fee, Amount Rent)> _chargedByFirstPart = [];
    private Amount _fee = WithHeadroom(proposal.Fee);

    // Rent does not move with the market, so it gets no headroom.
    private Amount _rent = proposal.Rent ?? proposal.Fee.Asset.Zero;

    public Proposal Proposal => proposal;

    /// <summary>Fees move between the quote and a list's last transaction, so the user is asked to approve a quarter more.</summary>
    public static Amount WithHeadroom(Amount fee) => fee with { Units = fee.Units * 5 / 4 };

    /// <summary>
    /// Whether the approved bytes of a single transaction can still be signed: no other command has taken what they claim, and the
    /// balance that <c>max</c> stood for is the same. Fees that moved meanwhile do not count.
    /// </summary>
    public bool StillHolds(Proposal fresh)
    {
        if ((proposal.Plan?.Effect, fresh.Plan?.Effect) is not ({ } was, { } now) || !was.Claims.SequenceEqual(now.Claims))
        {
            return false;
        }

        return was.Amount == now.Amount || (was.Amount.Asset == was.Fee.Asset && was.Amount + was.Fee == now.Amount + now.Fee);
    }

    /// <summary>Refuses a plan that is not covered.</summary>
    public void Charge(Plan plan, int[] parts)
    {
        Refund(parts);
        var rent = plan.Rent ?? _rent.Asset.Zero;
        if (rent > _rent || plan.Effect.Fee > _fee)
        {
            throw SatchelException.Failed(
                "fee-too-high",
                $"{(rent > _rent ? "The rent for new accounts has" : "Fees have")} risen past what you approved, so Satchel stopped. "
                    + "Run the command again to go on from here."
            );
        }

        (_fee, _rent) = (_fee - plan.Effect.Fee, _rent - rent);
        _chargedByFirstPart[parts[0]] = (plan.Effect.Fee, rent);
    }

    /// <summary>A part that was charged for and is owed again was never sent, or has expired. Neither costs anything.</summary>
    public void Refund(IEnumerable<int> owed)
    {
        foreach (var part in owed)
        {
            if (_chargedByFirstPart.Remove(part, out var charged))
            {
                (_fee, _rent) = (_fee + charged.Fee, _rent + charged.Rent);
            }
        }
    }
}
