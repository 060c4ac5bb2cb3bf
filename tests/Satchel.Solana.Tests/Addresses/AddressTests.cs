using System.Text;
using Satchel.Keys;

namespace Satchel.Solana.Tests;

public class AddressTests
{
    private const string Abandon = "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";
    private const string Pill = "pill tomorrow foster begin walnut borrow virtual kick shift mutual shoe scatter";
    private const string Phantom = "HAgk14JpMQLgt6rVgv7cBQFJWFto5Dqxi472uT3DKpqk";

    private static readonly SolanaChain Chain = new();
    private static readonly Network Mainnet = Chain.Networks[0];

    [Theory]
    [InlineData(Abandon, "phantom", Phantom)]
    [InlineData(Abandon, "ledger", "GjJyeC1r2RgkuoCWMyPYkCWSGSGLcz266EaAkLA27AhL")]
    [InlineData(Abandon, "root", "D2PPQSYFe83nDzk96FqGumVU8JA7J8vj2Rhjc2oXzEi5")]
    [InlineData(Abandon, "keygen", "EHqmfkN89RJ7Y33CXM6uCzhVeuywHoJXZZLszBHHZy7o")]
    [InlineData(Pill, "keygen", "5ZWj7a1f8tWkjBESHKgrLmXshuXxqeY9SYcfbshpAqPG")]
    public void EachSchemeGivesItsWalletsAddress(string words, string name, string expected)
    {
        var scheme = Chain.SchemesOf(Mainnet).Single(scheme => scheme.Name == name);
        using var phrase = Phrase.Parse(words);
        using var seed = phrase.ToSeed(null);
        using var key = seed.PrivateKey(Chain.Curve, scheme.PathOf(0));
        Assert.Equal(expected, Chain.ToAddress(Mainnet, scheme, Ed25519.PublicKey(key.Bytes)).Text);
    }

    [Theory]
    [InlineData(Phantom)]
    [InlineData("11111111111111111111111111111111")]
    public void AnAddressLosesOnlyTheSpaceAroundIt(string text) => Assert.Equal(text, Chain.ParseAddress(Mainnet, $" {text}\n").Text);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("0x559bfec75ad40e4ff21819bcd1f658cc475c41ba", "Ethereum")]
    [InlineData("HAgkl4JpMQLgt6rVgv7cBQFJWFto5Dqxi472uT3DKpqk", "character 5 ")]
    [InlineData("1FsSia9rv4NeEwvJ2GvXrX7LyxYspbN2mo", "25 bytes instead of 32")]
    [InlineData(Phantom + "a", "33 bytes")]
    public void AnErrorNamesTheCause(string text, string cause) =>
        Assert.Contains(cause, Refused("bad-address", () => Chain.ParseAddress(Mainnet, text)));

    [Fact]
    public void ASignatureIsAnIdButNoAddress() => Assert.All(Samples.MadeUp(), transaction =>
        {
            var signature = Base58.Encode(transaction.Bytes.AsSpan(1, 64));
            Assert.Equal(signature, Chain.ParseId(signature));
            Assert.DoesNotContain(signature[..8], Refused("bad-address", () => Chain.ParseAddress(Mainnet, signature)));
            Refused("bad-identity", () => Chain.ParseIdentity(signature));
        });

    [Fact]
    public void DamagedTextIsKeptOrRefusedButNeverChanged() =>
        Seeded
            .Mutations(Encoding.ASCII.GetBytes(Phantom))
            .NeverCrashes(bytes =>
            {
                var text = Encoding.Latin1.GetString(bytes);
                Assert.Equal(text.Trim(), Chain.ParseAddress(Mainnet, text).Text);
            });
}
