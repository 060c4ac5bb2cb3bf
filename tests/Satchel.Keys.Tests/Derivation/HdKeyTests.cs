using NBitcoin.DataEncoders;

namespace Satchel.Keys.Tests;

public class HdKeyTests
{
    [Fact]
    public void TheBip32VectorsGiveTheirKeysAndChainCodes()
    {
        var cases = Vectors
            .Json("bitcoin/bip32.json")
            .Items("valid")
            .SelectMany(vector => vector.Items("chains"), (vector, chain) => (Seed: Convert.FromHexString(vector.Text("seed")), chain))
            .ToList();
        Assert.Equal(17, cases.Count);
        foreach (var (seed, chain) in cases)
        {
            // An extended key ends with the chain code and 33 bytes of key.
            var (xprv, xpub) = (Encoders.Base58Check.DecodeData(chain.Text("xprv")), Encoders.Base58Check.DecodeData(chain.Text("xpub")));
            var path = DerivationPath.Parse(chain.Text("path"));
            using var node = HdKey.Derive(Curve.Secp256k1, seed, path);
            Assert.Equal(xprv[46..], node.PrivateKey.ToArray());
            Assert.Equal(xprv[13..45], node.ChainCode.ToArray());

            using var parent = HdKey.Derive(Curve.Secp256k1, seed, path.HardenedPrefix);
            var watched = path.Steps.Skip(path.HardenedPrefix.Steps.Count).Aggregate(parent.Public, (key, step) => key.Child(step));
            Assert.Equal(xpub[13..], watched.ChainCode.Concat(watched.Key));
        }
    }

    [Fact]
    public void TheSlip10VectorsGiveTheirKeysAndChainCodes()
    {
        var cases = Vectors
            .Json("solana/slip10_ed25519.json")
            .EnumerateArray()
            .SelectMany(vector => vector.Items("chains"), (vector, chain) => (Seed: Convert.FromHexString(vector.Text("seed")), chain))
            .ToList();
        Assert.Equal(12, cases.Count);
        foreach (var (seed, chain) in cases)
        {
            using var node = HdKey.Derive(Curve.Ed25519, seed, DerivationPath.Parse(chain.Text("path")));
            Assert.Equal(chain.Text("private"), Hex.Encode(node.PrivateKey));
            Assert.Equal(chain.Text("chainCode"), Hex.Encode(node.ChainCode));
            Assert.Equal(chain.Text("public"), "00" + Hex.Encode(node.Public.Key));
        }
    }

    [Fact]
    public void Ed25519RefusesAStepThatIsNotHardened() =>
        Refused("bad-path", () => HdKey.Derive(Curve.Ed25519, new byte[64], DerivationPath.Parse("m/44'/501'/0")));

    [Fact]
    public void Ed25519SignsAsRfc8032Says() => Assert.All(Vectors.Json("solana/rfc8032_ed25519.json").EnumerateArray(), vector =>
        {
            byte[] Bytes(string name) => Convert.FromHexString(vector.Text(name));
            Assert.Equal(Bytes("signature"), Ed25519.Sign(Bytes("message"), Bytes("secretKey")));
            Assert.True(Ed25519.Verify(Bytes("message"), Bytes("signature"), Bytes("publicKey")));
            Assert.False(Ed25519.Verify([.. Bytes("message"), 0], Bytes("signature"), Bytes("publicKey")));
        });
}
