namespace Satchel.Groat.Node.Tests;

public sealed class FirstSyncTests
{
    [Fact]
    public void ItLastsWhileTheSyncMovesAndNoLonger()
    {
        var sync = new FirstSync(0);

        Assert.False(sync.IsOver(0, 0, null, 5_000));
        Assert.False(sync.IsOver(0, 900, 1_000, 9_000));
        Assert.False(sync.IsOver(10, 900, 1_000, 14_000));
        Assert.False(sync.IsOver(10, 10, 1_000, 19_000));
        Assert.True(sync.IsOver(10, 900, 1_000, 19_001));
        Assert.True(new FirstSync(0).IsOver(1_000, 1_000, 1_000, 1));
    }
}
