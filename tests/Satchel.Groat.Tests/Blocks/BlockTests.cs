using static Satchel.Groat.Tests.Sample;

namespace Satchel.Groat.Tests;

public sealed class BlockTests
{
    [Fact]
    public async Task ABlockMinedByTheOracleKeepsEveryRule()
    {
        Payment[] payments = [Pay(5, 1, 0), Pay(6, 2, 1), Pay(7, 3, 2)];
        var mined = (
            await AskAsync([
                new
                {
                    operation = "mine",
                    height = 1,
                    parent = $"{Sample.Genesis.Hash}",
                    payments = payments.Select(payment => Hex.Encode(payment.Bytes)),
                    miner = $"{Id(3)}",
                    time = Settings.Time + 1,
                    target = $"{Settings.Target}",
                },
            ])
        )[0];

        var block = Block.Parse(Convert.FromHexString(mined.Text("raw")));
        Assert.Equal((mined.Text("hash"), mined.Text("raw")), (block.Hash.ToString(), Hex.Encode(block.ToBytes())));
        var accounts = new AccountChanges(_ => default);
        Assert.Null(StateRules.Apply(Sample.Genesis, Sample.Genesis.Block, accounts));
        Assert.Null(
            HeaderRules.Check(Sample.Genesis, [Sample.Genesis.Block.Header], block.Header)
                ?? BodyRules.CheckMatch(block)
                ?? BodyRules.CheckPayments(Sample.Genesis, block.Payments)
                ?? StateRules.Apply(Sample.Genesis, block, accounts)
        );
        Assert.Equal(
            [new(1_000_000 - 18 - 6, 3), new(18, 0), new AccountState(50_000_006, 0)],
            [accounts[Id(1)], accounts[Id(2)], accounts[Id(3)]]
        );

        Assert.All([0, 1, 2], index => Assert.True(block.Prove(index).IsValid));
        Assert.False((block.Prove(0) with { Header = block.Header with { Target = new Hash(0, 1) } }).IsValid);
        var explanation = BlockExplanation.Of(block, Sample.Genesis);
        explanation.Covers(148 + (3 * 141));
        Assert.Equal(("0.000006 GROAT", "2027-01-15T08:00:00Z"), (explanation.ValueOf("fees"), explanation.ValueOf("time")));
        Assert.Empty(explanation.Warnings);
    }

    [Fact]
    public void AnyBytesAreExplainedOrRefused()
    {
        var bytes = new Block(Sample.Genesis.Block.Header with { Height = 1 }, [Pay(5), Pay(6)]).ToBytes();
        Assert.Contains(BlockExplanation.Of(Block.Parse(bytes)).Warnings, warning => warning.Contains("does not match its header"));
        Seeded.Mutations(bytes).NeverCrashes(input => BlockExplanation.Of(Block.Parse(input), Sample.Genesis).Covers(input.Length));
        Refused("bad-block", () => Block.Parse(new byte[Block.MaxSize + Payment.Size]));
    }

    [Fact]
    public void TheFirstBadSignatureOfALargeBlockIsNamed()
    {
        var payments = Enumerable.Range(0, 200).Select(nonce => Pay(1, 0, (ulong)nonce)).ToArray();
        payments[77] = payments[78] = payments[199] = Payment.Parse((byte[])[.. payments[0].Terms.Bytes, .. payments[1].Signature]);
        Assert.StartsWith("Payment 77:", BodyRules.CheckPayments(Sample.Genesis, payments)!.Message);
    }
}
