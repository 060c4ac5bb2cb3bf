using System.Text;
using CsCheck;
using NBitcoin.DataEncoders;
using Satchel.Keys;
using static Satchel.Groat.Tests.Sample;

namespace Satchel.Groat.Tests;

public sealed class AddressTests
{
    private static readonly string Good = Id(1).ToString();

    [Fact]
    public void APublicKeyGivesTheKnownAccount() =>
        Assert.Equal(
            "1851a0eae0060a132cf0f64a0ffaea248de6cba0",
            Hex.Encode(AccountId.Parse(string.Concat(Enumerable.Repeat("0a0b0c0d0e0f0e0d", 4))).ToBytes())
        );

    [Fact]
    public async Task AddressesAgreeWithScure()
    {
        var seeds = Gen.Byte.Array[32].Take(30);
        var expected = await AskAsync(seeds.Select(seed => new { operation = "address", seed = Hex.Encode(seed) }));
        Assert.Equal(
            expected.Select(address => address.GetString()),
            seeds.Select(seed => Chain.ToAddress(Sample.Network, Chain.SchemesOf(Sample.Network)[0], Ed25519.PublicKey(seed)).Text)
        );
    }

    [Fact]
    public void AnAddressReadsBackInEitherCaseAndWithStraySpace() =>
        Gen
            .Byte.Array[20]
            .ForAll(bytes =>
            {
                var text = AccountId.Read(bytes).ToString();
                Assert.Equal(bytes, AccountId.Parse(text).ToBytes());
                Assert.Equal(text, Chain.ParseAddress(Sample.Network, $" {text.ToUpperInvariant()}\r\n").Text);
            });

    [Fact]
    public void EveryChangeOfOneCharacterIsRefused()
    {
        foreach (var (place, original) in Good.Index())
        {
            foreach (var wrong in "abcdefghijklmnopqrstuvwxyz0123456789 ſK".Where(wrong => wrong != original))
            {
                Refused("bad-address", () => AccountId.Parse(Good[..place] + wrong + Good[(place + 1)..]));
            }
        }
    }

    [Fact]
    public void ARefusalSaysWhatIsWrong()
    {
        var encoder = Encoders.Bech32("groat");
        encoder.SquashBytes = true;
        Assert.Contains("checksum", Why(encoder.EncodeData(Id(1).ToBytes(), Bech32EncodingType.BECH32)));
        Assert.Contains("43 characters", Why(Good[..^1]));
        Assert.Contains("mixes", Why("G" + Good[1..]));
        Assert.Contains("starts with groat1", Why("0x559bfec75ad40e4ff21819bcd1f658cc475c41ba"));
        Assert.DoesNotContain("abab", Why("0x" + string.Concat(Enumerable.Repeat("ab", 32))));

        static string Why(string text) => Refused("bad-address", () => AccountId.Parse(text));
    }

    [Fact]
    public void NoTextCrashesTheParser() =>
        Seeded
            .Mutations(Encoding.ASCII.GetBytes(Good), Encoding.ASCII.GetBytes(Hex.Encode(Key(1))))
            .NeverCrashes(bytes => AccountId.Parse(Encoding.Latin1.GetString(bytes)));
}
