using System.Text;
using System.Text.Json;
using CsCheck;

namespace Satchel.Core.Tests;

public sealed class TextTests
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void APasswordLosesOnlyItsMarkAndOneLineEnd(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        using var password = TextFile.ToPassword([.. encoding.Preamble, .. encoding.GetBytes(" pä🔑 \n\r\n")], "It");
        Assert.Equal(" pä🔑 \n", password.RevealText());
    }

    [Fact]
    public void ACodePageIsNotGuessed() => Refused("bad-encoding", () => TextFile.Decode(Encoding.Latin1.GetBytes("pässword"), "It"));

    [Fact]
    public void NoBytesCrashTheDecoder() =>
        Seeded
            .Mutations([0xFF, 0xFE, 0x3D, 0xD8, 0x11, 0xDD], [0xFF, 0xFE, 0, 0, 65, 0, 0, 0], "é🔑"u8.ToArray())
            .NeverCrashes(bytes => TextFile.Decode(bytes, "It"));

    [Fact]
    public void EscapedTextHasNoControlCharacters() =>
        Gen.String[Gen.Char['\0', '\u2030'], 0, 40]
            .ForAll(text => Assert.DoesNotMatch(@"[\p{Cc}\p{Cf}\u2028\u2029]", SafeText.Escape(text)));

    [Fact]
    public void HexReadsBackInEitherCase() =>
        Gen
            .Byte.Array[0, 40]
            .ForAll(bytes =>
            {
                Assert.Equal(bytes, Hex.Parse("0X" + Convert.ToHexString(bytes) + "\n", "It"));
                Assert.Contains("odd number", Refused("bad-hex", () => Hex.Parse(Hex.Encode(bytes) + "1", "It")));
            });

    [Fact]
    public void PathsReadBack()
    {
        Gen.UInt.Array[0, 8].ForAll(steps => Assert.Equal(steps, DerivationPath.Parse(new DerivationPath(steps).ToString()).Steps));
        Gen.String[Gen.Char["m/0129'h- "], 0, 16].NeverCrashes(text => DerivationPath.Parse(text));
        Assert.Equal("m/44'/60'", DerivationPath.Parse("M/44h/60’/0/1").HardenedPrefix.ToString());
        Refused("bad-path", () => DerivationPath.Parse("m/2147483648"));
    }

    [Fact]
    public void ASecretDoesNotPrintOrSerialiseAndIsZeroed()
    {
        var secret = Secret.FromText("hunter2");
        var bytes = secret.Bytes;

        Assert.Equal("Secret", $"{secret}");
        Assert.Throws<InvalidOperationException>(() => JsonSerializer.Serialize(secret));
        secret.Dispose();
        Assert.Equal(new byte[7], bytes);
        Assert.Throws<ObjectDisposedException>(secret.RevealText);
    }
}
