using NBitcoin.Altcoins;
using Satchel.Keys;

namespace Satchel.Bitcoin.Tests;

public class KeyAddressTests
{
    private const string Abandon = "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";

    private static readonly BitcoinChain Chain = new();

    [Theory]
    [InlineData("bip49", "bitcoin-testnet4", "nested", 1)]
    [InlineData("bip84", "bitcoin", "segwit", 3)]
    [InlineData("bip86", "bitcoin", "taproot", 3)]
    public void TheVectorsOfEachSchemePass(string bip, string name, string schemeName, int count)
    {
        var network = Chain.Networks.Single(network => network.Name == name);
        var scheme = Chain.SchemesOf(network).Single(scheme => scheme.Name == schemeName);
        var keys = Vectors.Json($"bitcoin/{bip}.json").Items("keys").Where(key => key.TryGetProperty("address", out _)).ToList();
        Assert.Equal(count, keys.Count);
        Assert.Equal(keys[0].Text("path"), scheme.PathOf(0)!.ToString());
        Assert.All(keys, key => Assert.Equal(key.Text("address"), AddressAt(network, scheme, key.Text("path"), "")));
    }

    [Theory]
    [InlineData("\u00E1")]
    [InlineData("a\u0301")]
    public void BothSpellingsOfAnAccentInAPassphraseGiveOneWallet(string passphrase) =>
        Assert.Equal(
            "1LwN18c4fxCpXxXhXowzp1UzYFh1eZhqba",
            AddressAt(Chain.Networks[0], Chain.SchemesOf(Chain.Networks[0])[3], "m/44'/0'/0'/0/0", passphrase)
        );

    [Fact]
    public void AnUncompressedKeyHasALegacyAddressOnly()
    {
        var network = Chain.Networks[0];
        var key = Secp256k1.PublicKey([.. new byte[31], 1], compressed: false);
        Assert.Equal("1EHNa6Q4Jz2uvNExL497mE43ikXhwF6kZm", Chain.ToAddress(network, Chain.SchemesOf(network)[3], key).Text);
        Assert.All(Chain.SchemesOf(network).Take(3), scheme => Refused("bad-scheme", () => Chain.ToAddress(network, scheme, key)));
        Assert.All(Chain.SchemesOf(network), scheme => Refused("bad-key", () => Chain.ToAddress(network, scheme, new byte[33])));
    }

    [Fact]
    public void EachNetworkHasTheGenesisAndPrefixesThatNBitcoinKnows()
    {
        NBitcoin.Network[] theirs =
        [
            NBitcoin.Network.Main,
            NBitcoin.Bitcoin.Instance.Signet,
            NBitcoin.Network.TestNet4,
            NBitcoin.Network.RegTest,
            Litecoin.Instance.Mainnet,
            Litecoin.Instance.Regtest,
        ];
        Assert.Equal(theirs.Select(network => network.GenesisHash.ToString()), Chain.Networks.Select(network => network.Identity));
        using var key = new NBitcoin.Key([.. new byte[31], 7]);
        foreach (var (ours, peer) in Chain.Networks.Zip(theirs))
        {
            // A user's own network follows the one that it is based on.
            var own = ours with { Name = "mine" };
            Assert.Equal(
                key.GetAddress(NBitcoin.ScriptPubKeyType.SegwitP2SH, peer).ToString(),
                Chain.ToAddress(own, Chain.SchemesOf(own)[2], key.PubKey.ToBytes()).Text
            );
            using var lone = new LoneKey(Secret.Copy(key.ToBytes()), own);
            Assert.Equal(key.GetWif(peer) + "\n", Chain.KeyFormats[0].Write(lone, null!).RevealText());
        }
    }

    private static string AddressAt(Network network, Scheme scheme, string path, string passphrase)
    {
        using var phrase = Phrase.Parse(Abandon);
        using var seed = phrase.ToSeed(Secret.FromText(passphrase));
        using var key = seed.PrivateKey(Chain.Curve, DerivationPath.Parse(path));
        return Chain.ToAddress(network, scheme, Secp256k1.PublicKey(key.Bytes)).Text;
    }
}
