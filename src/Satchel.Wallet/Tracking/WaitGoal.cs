namespace Satchel.Wallet;

/// <summary>How far to follow a transaction.</summary>
public readonly record struct WaitGoal
{
    private readonly long _confirmations;

    private WaitGoal(long confirmations) => _confirmations = confirmations;

    /// <summary>Until a node has it.</summary>
    public static WaitGoal Accepted => default;

    /// <summary>Until it is in a block.</summary>
    public static WaitGoal Confirmed => new(1);

    /// <summary>Until the chain's finality covers its outcome.</summary>
    public static WaitGoal Final => new(long.MaxValue);

    /// <summary>Whether it asks for more than the first block, which can take hours.</summary>
    internal bool IsDeep => _confirmations > 1;

    /// <summary>Until so many blocks confirm it, its own included, or until it is final if that comes first.</summary>
    public static WaitGoal Confirmations(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return new(count);
    }

    internal static WaitGoal UsualOn(Network network) => network.Chain.ConfirmsQuickly ? Confirmed : Accepted;

    /// <summary>Whether there is nothing more to wait for, be the outcome good or bad.</summary>
    internal bool IsMetBy(Attempt attempt)
    {
        var standing = attempt.Standing;
        if (standing.IsInFlight)
        {
            return _confirmations == 0 && standing.State == PaymentState.Pending;
        }

        // Nothing becomes of bytes that nobody is sending.
        if (!standing.IsSettled || attempt.WasRefused)
        {
            return true;
        }

        return !IsDeep || standing.IsFinal || standing.Confirmations >= _confirmations;
    }
}
