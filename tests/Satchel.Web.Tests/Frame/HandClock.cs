namespace Satchel.Web.Tests;

/// <summary>A clock whose one-shot timers fire only when a test moves it.</summary>
internal sealed class HandClock : TimeProvider
{
    private readonly System.Collections.Concurrent.ConcurrentQueue<Alarm> _alarms = [];

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(() => callback(state)) { Left = dueTime };
        _alarms.Enqueue(alarm);
        return alarm;
    }

    public void Advance(TimeSpan time)
    {
        foreach (var alarm in _alarms.Where(alarm => alarm.Left > TimeSpan.Zero))
        {
            if ((alarm.Left -= time) <= TimeSpan.Zero)
            {
                alarm.Ring();
            }
        }
    }

    private sealed class Alarm(Action ring) : ITimer
    {
        public TimeSpan Left { get; set; }

        public Action Ring => ring;

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            Left = dueTime;
            return true;
        }

        public void Dispose() => Left = TimeSpan.Zero;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
