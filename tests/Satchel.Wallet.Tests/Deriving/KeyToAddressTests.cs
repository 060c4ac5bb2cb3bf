using Satchel.Keys;

namespace Satchel.Wallet.Tests;

public class KeyToAddressTests
{
    private const string Key = "23bc740f87bd68729e794eb48b5137150f17109f855a34512c3c5f93d7498291";

    private static readonly Network[] Networks =
    [
        .. new IChain[]
        {
            new Satchel.Bitcoin.BitcoinChain(),
            new Satchel.Ethereum.EthereumChain(),
            new Satchel.Solana.SolanaChain(),
            new Satchel.Groat.GroatChain(),
        }.SelectMany(chain => chain.Networks),
    ];

    [Fact]
    public void AKnownKeyHasItsPublicKeyAndLegacyAddress()
    {
        var steps = OfKey("bitcoin", "legacy");
        Assert.Equal("0379d42509499082436c89a4e1637ed14a27e56174843bddb980ab6f155f82431c", Value(steps, "compressed"));
        Assert.Equal("1LY75mCpuD3xPfLLFwbWccBNoQQY4VBeQj", Value(steps, "address"));
    }

    [Fact]
    public async Task EthereumsStepsAreCasts()
    {
        var steps = OfKey("ethereum", "metamask");
        var point = await Peers.CastAsync("wallet", "public-key", "--raw-private-key", Key);
        Assert.Equal(point, "0x" + Value(steps, "x") + Value(steps, "y"));
        Assert.Equal(await Peers.CastAsync("keccak", point), "0x" + Value(steps, "Keccak-256"));
        Assert.Equal(await Peers.CastAsync("wallet", "address", "--private-key", Key), Value(steps, "address"));
    }

    [Fact]
    public void EntropySeedAndMasterKeyAreBip39s() => Assert.All(Vectors.Json("bitcoin/bip39.json").Items("english"), row =>
        {
            using var phrase = Phrase.Parse(row[1].GetString());
            using var passphrase = Secret.FromText("TREZOR");
            var steps = Explainer("bitcoin", "segwit").Explain(phrase, passphrase);
            Assert.Equal((row[0].GetString(), row[2].GetString()), (Value(steps, "entropy"), Value(steps, "seed bytes")));
            var last = NBitcoin.Wordlist.English.ToIndices([row[1].GetString()!.Split(' ')[^1]])[0];
            Assert.Equal($"{last:b11}"[^(phrase.WordCount / 3)..], Value(steps, "checksum bits"));
            AssertNode(row[3].GetString()!, Flat(steps.Fields).Single(step => step.Name == "m"));
        });

    [Fact]
    public void EachNodeIsBip32s() => Assert.All(Vectors.Json("bitcoin/bip32.json").Items("valid"), vector =>
        {
            using var seed = new Seed(Secret.Copy(Convert.FromHexString(vector.Text("seed"))));
            var chains = vector.Items("chains");
            var walk = new KeySteps(Curve.Secp256k1, true).OfPath(seed, DerivationPath.Parse(chains[^1].Text("path")), out var key);
            key.Dispose();
            Assert.Equal(chains.Count, walk.Fields.Count);
            Assert.All(chains.Zip(walk.Fields), pair => AssertNode(pair.First.Text("xprv"), pair.Second));
        });

    [Theory]
    [InlineData(
        "bip86",
        "bitcoin",
        "taproot",
        "internal_key=internal key,output_key=output key,scriptPubKey=output script,address=address"
    )]
    [InlineData("bip49", "bitcoin-testnet4", "nested", "keyhash=key hash,scriptSig=redeem script,addressBytes=script hash,address=address")]
    [InlineData("bip84", "bitcoin", "segwit", "address=address")]
    public void TheStepsOfASchemeAreItsBips(string bip, string network, string scheme, string names)
    {
        var vector = Vectors.Json($"bitcoin/{bip}.json");
        using var phrase = Phrase.Parse(vector.Text(bip == "bip49" ? "masterseedWords" : "mnemonic"));
        var steps = Explainer(network, scheme).Explain(phrase, null);
        var first = vector.Items("keys").First(key => key.TryGetProperty("address", out _));
        Assert.All(names.Split(',').Select(pair => pair.Split('=')), pair => Assert.Equal(first.Text(pair[0]), Value(steps, pair[1])));
    }

    [Fact]
    public void EverySchemeEndsAtItsAddressAndMasksItsSecrets() => Assert.All(Networks, network =>
        {
            string[] secret =
            [
                "words",
                "word numbers",
                "entropy",
                "checksum bits",
                "salt",
                "seed bytes",
                "data",
                "HMAC",
                "key",
                "chain code",
                "private key",
                "SHA-512",
                "scalar",
            ];
            using var phrase = Phrase.Parse("legal winner thank year wave sausage worth useful legal winner thank yellow");
            using var seed = phrase.ToSeed(null);
            Assert.All(network.Chain.SchemesOf(network), scheme =>
            {
                using var key = seed.PrivateKey(network.Chain.Curve, scheme.PathOf(0));
                var steps = Flat(
                        new KeyToAddress(network) { Scheme = scheme }
                            .Explain(phrase, null)
                            .Fields
                    )
                    .ToList();
                Assert.Equal(network.Chain.ToAddress(network, scheme, PublicKeys.Of(network.Chain.Curve, key.Bytes)).Text, steps[^1].Value);
                Assert.All(steps, step => Assert.Equal(secret.Contains(step.Name), step.Value == KeySteps.Mask));
                Assert.DoesNotContain(Hex.Encode(key.Bytes), string.Concat(steps));
            });
        });

    private static void AssertNode(string xprv, Field node)
    {
        var expected = NBitcoin.ExtKey.Parse(xprv, NBitcoin.Network.Main);
        Assert.Equal([expected.PrivateKey.ToHex(), Hex.Encode(expected.ChainCode)], node.Fields.TakeLast(2).Select(step => step.Value));
    }

    private static KeyToAddress Explainer(string name, string scheme)
    {
        var network = Networks.Single(network => network.Name == name);
        return new(network) { Scheme = network.Chain.SchemesOf(network).Single(each => each.Name == scheme), ShowSecrets = true };
    }

    private static Explanation OfKey(string network, string scheme)
    {
        var explainer = Explainer(network, scheme);
        using var key = new LoneKey(Secret.Copy(Convert.FromHexString(Key)), explainer.Network);
        return explainer.Explain(key);
    }

    private static IEnumerable<Field> Flat(IEnumerable<Field> steps) => steps.SelectMany(step => Flat(step.Fields).Prepend(step));

    private static string Value(Explanation steps, string name) => Flat(steps.Fields).Single(step => step.Name == name).Value;
}
