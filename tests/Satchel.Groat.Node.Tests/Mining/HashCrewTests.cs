namespace Satchel.Groat.Node.Tests;

public sealed class HashCrewTests
{
    [Fact]
    public async Task NewWorkReplacesWorkThatWouldNeverEndAndIsSolvedOnce()
    {
        var (meter, found) = (new HashMeter(TimeProvider.System), new System.Collections.Concurrent.ConcurrentQueue<Block>());
        var easy = new TestChain().Genesis.Block.Header;
        using (var crew = new HashCrew(3, meter, found.Enqueue))
        {
            crew.Assign(new Block(easy with { Target = new Hash(0, 1) }, []));
            await UntilAsync("the crew works", () => Task.FromResult(meter.Total > 0));
            crew.Assign(new Block(easy, []));
            await UntilAsync("it finds a block", () => Task.FromResult(!found.IsEmpty));
        }

        var block = Assert.Single(found);
        Assert.Equal(easy, block.Header with { Nonce = 0 });
        Assert.True(block.Hash.IsAtMost(easy.Target));
    }
}
