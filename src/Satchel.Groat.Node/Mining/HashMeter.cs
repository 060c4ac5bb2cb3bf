namespace Satchel.Groat.Node;

/// <summary>Counts hashes from any thread, and tells their recent rate.</summary>
internal sealed class HashMeter(TimeProvider clock)
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(5);

    private readonly Lock _lock = new();
    private long _total;
    private (long Time, long Total) _older = (clock.GetTimestamp(), 0);
    private (long Time, long Total) _newer = (clock.GetTimestamp(), 0);

    public long Total => Interlocked.Read(ref _total);

    /// <summary>Hashes a second since the mark before the last.</summary>
    public double Rate
    {
        get
        {
            lock (_lock)
            {
                return clock.GetElapsedTime(_older.Time).TotalSeconds is > 0 and var seconds ? (Total - _older.Total) / seconds : 0;
            }
        }
    }

    public void Add(int hashes) => Interlocked.Add(ref _total, hashes);

    /// <summary>Forgets the rate and keeps the total.</summary>
    public void Restart()
    {
        lock (_lock)
        {
            _older = _newer = (clock.GetTimestamp(), Total);
        }
    }

    /// <summary>Called every second or so, this keeps the rate to the last five to ten seconds.</summary>
    public void Mark()
    {
        lock (_lock)
        {
            if (clock.GetElapsedTime(_newer.Time) >= Window)
            {
                (_older, _newer) = (_newer, (clock.GetTimestamp(), Total));
            }
        }
    }
}
