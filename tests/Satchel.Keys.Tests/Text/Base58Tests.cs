using System.Numerics;
using CsCheck;

namespace Satchel.Keys.Tests;

public class Base58Tests
{
    [Fact]
    public void BitcoinCoresVectorsPassBothWays() =>
        Assert.All(Vectors.Json("bitcoin/core/base58_encode_decode.json").EnumerateArray(), row =>
        {
            var bytes = Convert.FromHexString(row[0].GetString()!);
            Assert.Equal(row[1].GetString(), Base58.Encode(bytes));
            Assert.True(Base58.TryDecode(row[1].GetString(), bytes.Length, out var decoded));
            Assert.Equal(bytes, decoded);
        });

    [Fact]
    public void TheLimitIsExact() =>
        Gen.OneOf(Gen.Byte, Gen.Const((byte)0), Gen.Const((byte)255))
            .Array[1, 80]
            .ForAll(bytes =>
            {
                Assert.True(Base58.TryDecode(Base58.Encode(bytes), bytes.Length, out var decoded));
                Assert.Equal(bytes, decoded);
                Assert.False(Base58.TryDecode(Base58.Encode(bytes), bytes.Length - 1, out _));
            });

    [Fact]
    public void LongInputIsTheSameNumberInBothBases() =>
        Gen
            .Byte.Array[1000, 1400]
            .ForAll(
                bytes =>
                {
                    const string Digits = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
                    var text = Base58.Encode(bytes);
                    Assert.Equal(
                        new BigInteger(bytes, isUnsigned: true, isBigEndian: true),
                        text.Aggregate(BigInteger.Zero, (sum, digit) => (sum * 58) + Digits.IndexOf(digit))
                    );
                    Assert.True(Base58.TryDecode(text, bytes.Length, out var decoded));
                    Assert.Equal(bytes, decoded);
                    Assert.False(Base58.TryDecode(text, bytes.Length - 1, out _));
                },
                count: 20
            );

    [Theory]
    [InlineData("a0")]
    [InlineData(" a")]
    [InlineData("aé")]
    public void OtherCharactersAreRefused(string text) => Assert.False(Base58.TryDecode(text, 10, out _));
}
