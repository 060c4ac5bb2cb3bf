using CsCheck;
using static Satchel.Groat.Tests.Sample;

namespace Satchel.Groat.Tests;

public sealed class PaymentTests
{
    [Fact]
    public async Task PaymentsAgreeWithTweetnaclToTheByte()
    {
        var cases = Gen.Select(Gen.ULong[0, long.MaxValue], Gen.ULong[0, long.MaxValue], Gen.ULong).Take(15);
        var expected = await AskAsync(
            cases.Select(terms => new
            {
                operation = "payment",
                seed = Hex.Encode(Key(1)),
                genesis = $"{Sample.Genesis.Hash}",
                payee = $"{Id(2)}",
                amount = $"{terms.Item1}",
                fee = $"{terms.Item2}",
                nonce = $"{terms.Item3}",
            })
        );
        foreach (var ((amount, fee, nonce), answer) in cases.Zip(expected))
        {
            Assert.Equal(answer.Text("raw"), Hex.Encode(Pay(amount, fee, nonce).Bytes));
            var read = Chain.ReadTransaction(Sample.Network, $"0x{answer.Text("raw").ToUpperInvariant()}\n");
            Assert.Equal((answer.Text("id"), answer.Text("raw")), (read.Id, read.Raw));
            Assert.Equal((Id(1).Address, Id(2).Address), (read.Effect.From, read.Effect.To!.Value));
            Assert.Equal(
                (Coin.Of(amount), Coin.Of(fee), $"{Id(1)}#{nonce}"),
                (read.Effect.Amount, read.Effect.Fee, read.Effect.Claims.Single())
            );
        }
    }

    [Fact]
    public void ChangingAnyBitSpoilsAPayment()
    {
        var payment = Pay(5, 1);
        Assert.Null(PaymentRules.Check(Sample.Genesis, payment));
        for (var bit = 0; bit < Payment.Size * 8; bit++)
        {
            var bytes = payment.Bytes.ToArray();
            bytes[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.NotNull(PaymentRules.Check(Sample.Genesis, Payment.Parse(bytes)));
        }
    }

    [Fact]
    public void AGoodSignatureIsRememberedForItsOwnNetworkOnly()
    {
        var bytes = Pay(5).Bytes.ToArray();
        var payment = Payment.Parse(bytes);
        Assert.True(payment.IsSignedFor(Sample.Genesis));
        Assert.False(payment.IsSignedFor(new Genesis(Settings with { Salt = 8 })));

        // A second verification would notice this.
        bytes[^1] ^= 1;
        Assert.True(payment.IsSignedFor(Sample.Genesis));
    }

    // RFC 8032, 5.1.7: were S + L accepted, anyone could give a payment a second id, and the first would look dropped.
    [Fact]
    public void NobodyElseCanGiveAPaymentASecondId()
    {
        var order = (System.Numerics.BigInteger.One << 252) + UInt128.Parse("27742317777372353535851937790883648493", null);
        var bytes = Pay(5).Bytes.ToArray();
        Assert.True((new System.Numerics.BigInteger(bytes.AsSpan(^32), true) + order).TryWriteBytes(bytes.AsSpan(^32), out _, true));
        Assert.False(Payment.Parse(bytes).IsSignedFor(Sample.Genesis));
    }

    [Fact]
    public void TheExplanationCoversEveryByteAndSaysWhatWasNotChecked()
    {
        var payment = Pay(4_100_000, 1_000, 3);
        var explanation = PaymentExplanation.Of(payment);
        explanation.Covers(141);
        Assert.Equal(
            ("4.1 GROAT", "0.001 GROAT", "3"),
            (explanation.ValueOf("amount"), explanation.ValueOf("fee"), explanation.ValueOf("nonce"))
        );
        Assert.Contains("not checked", Assert.Single(explanation.Warnings));
        Assert.Empty(PaymentExplanation.Of(payment, Sample.Genesis).Warnings);
        PaymentExplanation.OfSignable(payment.Terms.Signable(Sample.Genesis.Hash), new Address(payment.Terms.Payer.ToString())).Covers(125);
        Gen.Byte.Array[141].ForAll(bytes => PaymentExplanation.Of(Payment.Parse(bytes), Sample.Genesis).Covers(141), count: 100);
    }

    [Fact]
    public void MalformedPaymentsAreRefused()
    {
        Refused("bad-transaction", () => Chain.ReadTransaction(Sample.Network, Hex.Encode(Pay(ulong.MaxValue, 1).Bytes)));
        Seeded.Mutations(Pay(5).Bytes.ToArray()).NeverCrashes(bytes => Chain.ReadTransaction(Sample.Network, Hex.Encode(bytes)));
    }

    [Theory]
    [InlineData("4.1", 4_100_000)]
    [InlineData("2 groats", 2_000_000)]
    [InlineData("1 groat", 1_000_000)]
    [InlineData("1500units", 1_500)]
    [InlineData("1 unit", 1)]
    public void AmountsTakeGroatsAndUnits(string text, int units) => Assert.Equal(units, Amount.Parse(text, Sample.Network.Coin).Units);
}
