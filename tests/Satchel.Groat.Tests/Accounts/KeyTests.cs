using System.Text;
using CsCheck;
using Satchel.Keys;
using static Satchel.Groat.Tests.Sample;

namespace Satchel.Groat.Tests;

public sealed class KeyTests
{
    [Fact]
    public void SeedFilesSignAsRfc8032Says()
    {
        var cases = Vectors.Json("solana/rfc8032_ed25519.json").EnumerateArray().ToList();
        Assert.NotEmpty(cases);
        foreach (var vector in cases)
        {
            var (seed, message) = (Convert.FromHexString(vector.Text("secretKey")), Convert.FromHexString(vector.Text("message")));
            using var key = Read(seed)!;
            Assert.Equal(vector.Text("publicKey"), Hex.Encode(Ed25519.PublicKey(key.Key.Bytes)), ignoreCase: true);
            Assert.Equal(vector.Text("signature"), Hex.Encode(Ed25519.Sign(message, key.Key.Bytes)), ignoreCase: true);
        }
    }

    [Fact]
    public void AnySeedSurvivesItsFile() =>
        Gen
            .Byte.Array[32]
            .ForAll(seed =>
            {
                using var key = Read(seed)!;
                using var written = Chain.KeyFormats[0].Write(key, NoPassword);
                Assert.Equal(seed, written.Bytes.ToArray());
            });

    [Fact]
    public void OtherFilesAreNotTakenForSeeds() =>
        Assert.All<byte[]>(
            [
                [],
                Key(1)[..31],
                [.. Key(1), 10],
                Encoding.ASCII.GetBytes(Hex.Encode(Key(1))),
                "9eb2ee60393aeeec31709e256d448c9e"u8.ToArray(),
                "correct horse battery staple 12\n"u8.ToArray(),
                [0xff, 0xfe, .. Encoding.Unicode.GetBytes("fifteen letters")],
            ],
            file => Assert.Null(Read(file))
        );

    [Fact]
    public async Task MessageSignaturesAgreeWithTweetnacl()
    {
        var messages = Gen.Byte.Array[0, 200].Take(10);
        var expected = await AskAsync(
            messages.Select(text => new
            {
                operation = "message",
                seed = Hex.Encode(Key(1)),
                message = Hex.Encode(text),
            })
        );
        using var keys = new SingleKey(Curve.Ed25519, Secret.Copy(Key(1)));
        var account = new Account(Id(1).Address, Ed25519.PublicKey(Key(1)), Chain.SchemesOf(Sample.Network)[0], 0, null);
        foreach (var (message, signature) in messages.Zip(expected.Select(answer => answer.GetString()!)))
        {
            Assert.Equal(signature, Chain.SignMessage(Sample.Network, account, keys, message));
            Assert.True(Chain.VerifyMessage(Sample.Network, Id(1).Address, message, signature));
            Assert.False(Chain.VerifyMessage(Sample.Network, Id(2).Address, message, signature));
            Assert.False(Chain.VerifyMessage(Sample.Network, Id(1).Address, [.. message, 0], signature));
            Refused("bad-signature", () => Chain.VerifyMessage(Sample.Network, Id(1).Address, message, signature[2..]));
        }
    }

    [Fact]
    public void SigningAPaymentsBytesAsAMessagePaysNothing()
    {
        var terms = Pay(5).Terms;
        var signature = Convert.FromHexString(SignedMessage.Sign(terms.Signable(Sample.Genesis.Hash), Key(1)))[32..];
        Assert.False(Payment.Parse((byte[])[.. terms.Bytes, .. signature]).IsSignedFor(Sample.Genesis));
    }

    private static Secret NoPassword() => throw new InvalidOperationException("A seed file has no password.");

    private static LoneKey? Read(byte[] content)
    {
        using var secret = Secret.Copy(content);
        return Chain.KeyFormats[0].Read(new KeyFile(secret), NoPassword);
    }
}
