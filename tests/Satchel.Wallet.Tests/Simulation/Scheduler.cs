namespace Satchel.Wallet.Tests;

/// <summary>Runs every task of a simulation on one thread, in an order that the seed alone decides. Time passes only when all wait.</summary>
internal sealed class Scheduler : SynchronizationContext
{
    private readonly PriorityQueue<Action, (TimeSpan Due, long Order)> _queue = new();
    private long _order;

    public TimeSpan Now { get; private set; }

    public void After(TimeSpan delay, Action action) => _queue.Enqueue(action, (Now + delay, _order++));

    public override void Post(SendOrPostCallback d, object? state) => After(TimeSpan.Zero, () => d(state));

    public void RunUntil(Func<bool> isDone)
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            while (!isDone())
            {
                Assert.True(_queue.TryDequeue(out var action, out var place), "Every command waits, and nothing is left to happen.");
                Assert.True(place.Due < TimeSpan.FromDays(1), "A command never ends.");
                Now = place.Due;
                action();
            }
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }
}
