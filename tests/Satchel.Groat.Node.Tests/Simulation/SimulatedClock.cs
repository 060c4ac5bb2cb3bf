namespace Satchel.Groat.Node.Tests;

/// <summary>A clock that moves only when it is told to.</summary>
internal sealed class SimulatedClock : TimeProvider
{
    public long Now { get; set; } = TestChain.Now;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(Now);
}
