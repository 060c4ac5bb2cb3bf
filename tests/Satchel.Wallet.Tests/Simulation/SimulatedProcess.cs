namespace Satchel.Wallet.Tests;

/// <summary>One run of a command, and its clock. Once it is killed its timers never fire, and nothing that it tries has any effect.</summary>
/// <param name="name">For the history.</param>
/// <param name="scheduler">Keeps the time.</param>
/// <param name="steps">How many steps it survives.</param>
internal sealed class SimulatedProcess(string name, Scheduler scheduler, int steps) : TimeProvider
{
    private static readonly DateTimeOffset Epoch = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public event Action? Killed;

    public bool IsDead { get; private set; }

    /// <summary>What it has put before its user: the ids of transactions, and the payees of plans.</summary>
    public HashSet<string> Shown { get; } = [];

    /// <summary>The payees of the request that it was given, whose earlier transactions it may send again unasked.</summary>
    public HashSet<string> AskedFor { get; } = [];

    /// <summary>Whether its very job is to send again whatever was approved before.</summary>
    public bool Settles { get; set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    /// <summary>A place where it can be killed: before and after each request, commit, prompt and signature.</summary>
    public void Step()
    {
        if (!IsDead && steps-- == 0)
        {
            IsDead = true;
            Killed?.Invoke();
        }

        if (IsDead)
        {
            throw new OperationCanceledException("The process is dead.");
        }
    }

    public Task SleepAsync(int milliseconds) => Task.Delay(TimeSpan.FromMilliseconds(milliseconds), this);

    public override DateTimeOffset GetUtcNow() => Epoch + scheduler.Now;

    public override long GetTimestamp() => scheduler.Now.Ticks;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Alarm(this, scheduler, () => callback(state));
        timer.Change(dueTime, period);
        return timer;
    }

    public override string ToString() => name;

    private sealed class Alarm(SimulatedProcess owner, Scheduler scheduler, Action ring) : ITimer
    {
        private int _setting;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            var setting = ++_setting;
            if (dueTime != Timeout.InfiniteTimeSpan)
            {
                scheduler.After(dueTime, () => (setting == _setting && !owner.IsDead ? ring : null)?.Invoke());
            }

            return true;
        }

        public void Dispose() => _setting++;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
