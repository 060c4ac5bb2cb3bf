using CsCheck;
using Satchel.Keys;
using static Satchel.Groat.Tests.Sample;

namespace Satchel.Groat.Tests;

public sealed class ScrypDatagramTests
{
    private static readonly byte[] Payee = Ed25519.PublicKey(Key(2));
    private static readonly Genesis Open = new(Settings with { Scryp = true });
    private static readonly Payment Good = ScrypDatagram.Sign(1_800_000_000_000, 4_100_000, Payee, Key(1));

    [Fact]
    public async Task DatagramsAgreeWithTweetnaclToTheByte()
    {
        List<(ulong Time, uint Amount)> cases = [(0, 0), (ulong.MaxValue, uint.MaxValue), .. Gen.Select(Gen.ULong, Gen.UInt).Take(10)];
        var answers = await Peers.OracleAsync(
            "scryp",
            cases.ConvertAll(terms => new
            {
                seed = Hex.Encode(Key(1)),
                payee = Hex.Encode(Payee),
                time = $"{terms.Time}",
                amount = terms.Amount,
            })
        );
        foreach (var (index, (time, amount)) in cases.Index())
        {
            var theirs = answers[index].Text("datagram");
            Assert.Equal(theirs, Hex.Encode(ScrypDatagram.Of(ScrypDatagram.Sign((long)time, amount, Payee, Key(1)))));
            var read = ScrypDatagram.Parse(Convert.FromHexString(theirs));
            Assert.Equal(
                (answers[index].Text("id"), (long)time, (ulong)amount, 0UL, Id(1), Id(2)),
                ($"{read.Id}", read.Terms.Time, read.Terms.Amount, read.Fee, read.Terms.Payer, read.Terms.Payee)
            );
            Assert.True(ScrypDatagram.Verifies(read));
            Assert.Null(PaymentRules.Check(Open, read));
        }
    }

    [Fact]
    public void ChangingAnyBitSpoilsAPayment()
    {
        for (var bit = 0; bit < Payment.Size * 8; bit++)
        {
            var bytes = Good.Bytes.ToArray();
            bytes[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.NotNull(PaymentRules.Check(Open, Payment.Parse(bytes)));
        }
    }

    [Fact]
    public void TheExplanationCoversEveryByteWithAndWithoutTheKind()
    {
        var (bare, whole) = (ScrypExplanation.Of(ScrypDatagram.Of(Good)), PaymentExplanation.Of(Good));
        bare.Covers(140);
        whole.Covers(141);
        Assert.All([bare, whole], explanation =>
        {
            Assert.Equal(
                ("2027-01-15T08:00:00Z", "4.1 GROAT", $"{Id(1)}", $"{Id(2)}"),
                (explanation.ValueOf("time"), explanation.ValueOf("amount"), explanation.ValueOf("payer"), explanation.ValueOf("payee"))
            );
            Assert.Empty(explanation.Warnings);
        });
        Assert.Contains("off", Assert.Single(PaymentExplanation.Of(Good, Sample.Genesis).Warnings));
        Gen.Byte.Array[140].ForAll(bytes => Assert.Contains("not good", Assert.Single(ScrypExplanation.Of(bytes).Warnings)), count: 100);
        Seeded.Mutations(ScrypDatagram.Of(Good).ToArray()).NeverCrashes(bytes => ScrypExplanation.Of(bytes).Covers(140), count: 500);
    }

    [Theory]
    [InlineData("5", 5_000_000)]
    [InlineData("5 units", 5)]
    [InlineData("4294.967295", uint.MaxValue)]
    public void AmountsAreGroatsUnlessTheyNameUnits(string text, uint units) => Assert.Equal(units, ScrypDatagram.ParseAmount(text));
}
