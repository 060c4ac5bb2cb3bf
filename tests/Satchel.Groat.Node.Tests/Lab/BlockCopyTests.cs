namespace Satchel.Groat.Node.Tests;

public sealed class BlockCopyTests
{
    [Fact]
    public async Task EachRepairBreaksTheNextThingAndTheSignatureStaysBroken()
    {
        var copy = new BlockCopy(await BlockInChain.SampleAsync());
        var original = copy.Source.Block.ToBytes();
        Assert.Equal(original, copy.Read().ToBytes());
        AssertBroken(copy, Repair.None);

        copy.Payments[0].Amount.Text = "13";
        AssertBroken(copy, Repair.Root, "merkle-mismatch", "bad-signature");
        copy.RecomputeRoot();
        AssertBroken(copy, Repair.Mine, "bad-proof-of-work", "bad-signature", "unknown-parent");
        await copy.MineAsync(Ct);
        AssertBroken(copy, Repair.None, "bad-signature", "unknown-parent");
        Assert.Equal(original, copy.Source.Block.ToBytes());
    }

    [Theory]
    [InlineData(0, "nonce-gap", "unknown-parent")]
    [InlineData(1, "unknown-parent")]
    public async Task ARemovedPaymentBreaksNoSignature(int index, params string[] left)
    {
        var copy = new BlockCopy(await BlockInChain.SampleAsync());
        copy.Payments[index].IsRemoved = true;
        Assert.Contains("count-mismatch", BrokenRules(new Comparison(copy)));
        copy.RecomputeRoot();
        await copy.MineAsync(Ct);
        AssertBroken(copy, Repair.None, left);
    }

    // The last payment has 100 - 12.001 groats to draw on, and pays a fee of 0.001.
    [Theory]
    [InlineData("Amount", "87.998", "insufficient-funds", false)]
    [InlineData("Amount", "87.998001", "insufficient-funds", true)]
    [InlineData("Fee", "18446744073709.551615", "amount-overflow", true)]
    [InlineData("Nonce", "0", "nonce-used", true)]
    [InlineData("Version", "2", "bad-version", true)]
    [InlineData("Height", "9223372036854775807", "bad-height", true)]
    public async Task AnEditBreaksItsRule(string name, string text, string code, bool breaks)
    {
        var copy = await EditedAsync(name, text);
        Assert.Equal(breaks, BrokenRules(new Comparison(copy)).Contains(code));
    }

    [Theory]
    [InlineData("Amount", "1.0000001", "Payment 1")]
    [InlineData("Payee", "the baker", "not a Groat address")]
    [InlineData("Height", "-1", "whole number")]
    [InlineData("Parent", "abcd", "The parent")]
    public async Task AFieldThatCannotBeReadIsNamed(string name, string text, string words)
    {
        var copy = await EditedAsync(name, text);
        Assert.Contains(words, Assert.ThrowsAny<SatchelException>(copy.Read).Message);
    }

    [Fact]
    public async Task AHardTargetIsNotMined()
    {
        var copy = await EditedAsync("Target", new string('0', 64));
        await RefusedAsync("too-hard", () => copy.MineAsync(Ct));
    }

    private static async Task<BlockCopy> EditedAsync(string name, string text)
    {
        var copy = new BlockCopy(await BlockInChain.SampleAsync());
        copy.Header.Concat(copy.Payments[1].Fields).Single(part => part.Name == name).Text = text;
        return copy;
    }

    private static void AssertBroken(BlockCopy copy, Repair next, params string[] codes)
    {
        var comparison = new Comparison(copy);
        Assert.Equal(codes, BrokenRules(comparison));
        Assert.Equal(next, comparison.Next);
    }

    private static IEnumerable<string> BrokenRules(Comparison comparison) =>
        comparison.Checks.Select(check => check.Violation?.Code).OfType<string>();
}
