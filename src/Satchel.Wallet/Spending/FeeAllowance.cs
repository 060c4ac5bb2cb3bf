namespace Satchel.Wallet;

/// <summary>The fees that a user approved once for work of several transactions.</summary>
internal static class FeeAllowance
{
    /// <summary>Fees move between the quote and the last step, so the user is asked to approve a quarter more.</summary>
    public static Amount WithHeadroom(Amount fee) => fee with { Units = fee.Units * 5 / 4 };

    /// <summary>What is left of an approved sum after this plan's fee. Refuses a plan that it does not cover.</summary>
    public static Amount Charge(Amount approved, Plan plan) =>
        plan.Effect.Fee > approved
            ? throw SatchelException.Failed(
                "fee-too-high",
                "Fees have risen past what you approved, so Satchel stopped. Run the command again to go on from here."
            )
            : approved - plan.Effect.Fee;
}
