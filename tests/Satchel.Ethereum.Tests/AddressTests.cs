using CsCheck;
using Satchel.Keys;

namespace Satchel.Ethereum.Tests;

public sealed class AddressTests
{
    [Fact]
    public void TheEip55VectorsPass()
    {
        var vectors = Vectors.Json("ethereum/eip55.json").EnumerateArray().Select(vector => vector.GetString()!).ToList();
        Assert.Equal(8, vectors.Count);
        Assert.All(vectors, address =>
        {
            Assert.Equal(address, EthereumAddress.Parse(address).Text);
            Assert.Equal(address, EthereumAddress.Parse(address.ToLowerInvariant()).Text);
            Assert.Equal(address, EthereumAddress.Parse(address.ToUpperInvariant()).Text);
        });
    }

    [Fact]
    public void TheKeyAndAddressVectorsPass() =>
        Assert.All(Vectors.Json("ethereum/keyaddr.json").EnumerateArray(), vector =>
            Assert.Equal(
                "0x" + vector.Text("addr"),
                EthereumAddress.FromPublicKey(Secp256k1.PublicKey(Convert.FromHexString(vector.Text("key")))).Text,
                ignoreCase: true
            )
        );

    [Fact]
    public void MixedCaseMustMatchItsChecksum() => Refused("bad-checksum", () => EthereumAddress.Parse(Anvil.FirstAddress[..^1] + "7"));

    [Fact]
    public void NoTextCrashesTheParser()
    {
        Gen.String[Gen.Char["0xXaF9g "], 38, 44].NeverCrashes(text => EthereumAddress.Parse(text));
        Refused("bad-address", () => EthereumAddress.Parse("0x0x" + Anvil.FirstAddress[4..]));
    }
}
