using System.Globalization;
using System.Numerics;
using CsCheck;

namespace Satchel.Core.Tests;

public sealed class AmountTests
{
    private static readonly Asset Nine = new("SOL", 9) { Denominations = [new("lamports", 0)] };
    private static readonly Asset Ether = new("ETH", 18) { Denominations = [new("ether", 18), new("gwei", 9), new("wei", 0)] };

    [Fact]
    public void FourPointOneOfANineDecimalAssetIsExact() => Assert.Equal(4_100_000_000, Amount.Parse("4.1", Nine).Units);

    [Theory]
    [InlineData("100", "100000000000000000000")]
    [InlineData(" 0.1 ETH ", "100000000000000000")]
    [InlineData("1ether", "1000000000000000000")]
    [InlineData("20 GWei", "20000000000")]
    [InlineData(".5gwei", "500000000")]
    [InlineData("7.000\u00a0wei", "7")]
    [InlineData("123456789012345678901.000000000000000001", "123456789012345678901000000000000000001")]
    public void UnitsScaleExactly(string text, string wei) =>
        Assert.Equal(BigInteger.Parse(wei, CultureInfo.InvariantCulture), Amount.Parse(text, Ether).Units);

    [Theory]
    [InlineData("1,500", "ambiguous-amount")]
    [InlineData("1.500,25", "ambiguous-amount")]
    [InlineData("0.0000000001", "too-many-decimals")]
    [InlineData("1.5 lamports", "too-many-decimals")]
    [InlineData("1 ETH", "unknown-unit")]
    [InlineData("0x10", "unknown-unit")]
    [InlineData("1e9", "bad-amount")]
    [InlineData("1 500", "bad-amount")]
    [InlineData("1.2.3", "bad-amount")]
    [InlineData("-1", "bad-amount")]
    [InlineData("٣", "bad-amount")]
    [InlineData("NaN", "bad-amount")]
    [InlineData(".", "bad-amount")]
    [InlineData("", "bad-amount")]
    public void WhatIsInDoubtIsRefused(string text, string code) => Refused(code, () => Amount.Parse(text, Nine));

    [Fact]
    public void TextAgreesWithDecimalArithmeticAndReadsBack() =>
        Gen.Select(Gen.Long[0, long.MaxValue], Gen.Int[0, 18])
            .ForAll(sample =>
            {
                var amount = new Asset("X", sample.Item2).FromUnits(sample.Item1);
                var expected = sample.Item1 / (decimal)BigInteger.Pow(10, sample.Item2);
                Assert.Equal(expected.ToString("0.##################", CultureInfo.InvariantCulture), amount.ToDecimal());
                Assert.Equal(amount, Amount.Parse(amount.ToString(), amount.Asset));
            });

    [Fact]
    public void NoTextCrashesTheParser()
    {
        Gen.String[Gen.Char["0123456789.,- eEgwi\u0663"], 0, 12].NeverCrashes(text => Amount.Parse(text, Ether));
        Refused("bad-amount", () => Amount.Parse(new string('9', 1_000_000), Ether));
    }

    [Fact]
    public void AssetsDoNotMix() => Assert.Throws<InvalidOperationException>(() => Nine.Zero + Ether.Zero);
}
