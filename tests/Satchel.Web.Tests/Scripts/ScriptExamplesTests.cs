using NBitcoin;
using Satchel.Bitcoin;

namespace Satchel.Web.Tests;

public sealed class ScriptExamplesTests
{
    [Fact]
    public void OnlyTheWrittenExampleThatSaysSoFails() =>
        Assert.Equal(
            [("One that fails", "EQUALVERIFY")],
            from example in ScriptExamples.Written
            let verdict = ScriptTrace.OfText(example.Unlock, example.Lock, [], ScriptTrace.Rules(standard: true)).Verdict
            where !verdict.Ok
            select (example.Name, verdict.Error)
        );

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public async Task NBitcoinAgreesOnTheSignedExamples(int index, bool holds)
    {
        var (_, transaction, prevout) = ScriptExamples.Signed[index];
        var check = await SpendCheck.GatherAsync(transaction, [prevout], new BitcoinChain().Networks[0].Coin, _ =>
            throw new InvalidOperationException("An example needs no node.")
        );
        Assert.Equal(holds, check.Transaction.CreateValidator(check.Spent).ValidateInput(0).Error is null or ScriptError.OK);
        Assert.Equal(holds, check.Verify(0, ScriptTrace.Rules(standard: true)).Ok);
    }
}
