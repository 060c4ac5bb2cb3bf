namespace Satchel.Groat.Node;

/// <summary>When to make a new template. It is pure: times are milliseconds on any clock that never goes back.</summary>
internal sealed class MiningPlan(GenesisSettings settings, Random random)
{
    /// <summary>How long a template may go without the payments that came after it.</summary>
    public const long PaymentDelay = 50;

    /// <summary>How old a template may grow. The next target is computed from its time, so that must stay fresh.</summary>
    public const long MaxAge = 1_000;

    public const long RetryDelay = 1_000;

    private long _restsUntil;
    private long _staleAt;
    private long _paymentsAt;

    /// <summary>When the next template is to be made.</summary>
    public long Due(bool hasNewPayments) => Math.Max(_restsUntil, hasNewPayments ? _paymentsAt : _staleAt);

    /// <summary>There is a new tip, which came <paramref name="age"/> ago.</summary>
    public void TipChanged(long now, long age = 0)
    {
        // A moving target paces blocks by itself, and would never rise if the miner held back. Under a fixed one the miner rests for a
        // block time, and up to half as long again at random: miners that all woke together would tie at every height.
        var rest = settings.FixedTarget ? settings.BlockTime + random.NextInt64((settings.BlockTime / 2) + 1) : 0;
        _restsUntil = _staleAt = _paymentsAt = now + Math.Clamp(rest - age, 0, rest);
    }

    /// <summary>A large template is dear, and is made under the node's lock, so making them gets at most a tenth of the time.</summary>
    public void TemplateMade(long began, long now)
    {
        var pause = 9 * (now - began);
        (_paymentsAt, _staleAt) = (now + Math.Max(PaymentDelay, pause), now + Math.Max(MaxAge, pause));
    }

    /// <summary>The last template led nowhere, and another made at once would fare no better.</summary>
    public void Failed(long now) => _restsUntil = now + RetryDelay;
}
