namespace Satchel.Solana.Tests;

/// <summary>The RPC front over LiteSVM is ours, so it is checked too.</summary>
public sealed class FrontTests
{
    [Fact]
    public async Task Web3JsWorksThroughTheFront()
    {
        using var svm = await LiteSvm.StartAsync();
        using var tour = Peers.StartNode(Path.Combine("solana", "tour.js"), [svm.Url], "");

        Assert.Contains("The tour is complete.", (await tour.WaitAsync()).Exits(0).Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task LamportsStayExactBeyondWhatADoubleHolds()
    {
        const string Address = "HAgk14JpMQLgt6rVgv7cBQFJWFto5Dqxi472uT3DKpqk";
        using var svm = await LiteSvm.StartAsync();

        await svm.SetAccountAsync(Address, (1UL << 60) + 1);
        await svm.AirdropAsync(Address, (1UL << 53) + 1);

        Assert.Equal((1UL << 60) + (1UL << 53) + 2, await svm.BalanceAsync(Address));
    }
}
