using System.Text;

namespace Satchel.Bitcoin.Tests;

public class DestinationTests
{
    private const string Segwit = "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4";
    private const string Legacy = "1FsSia9rv4NeEwvJ2GvXrX7LyxYspbN2mo";

    private static readonly BitcoinChain Chain = new();

    [Theory]
    [InlineData("bip173", 3)]
    [InlineData("bip350", 8)]
    public void ValidSegwitAddressesGiveTheirScripts(string bip, int count)
    {
        // BIP350 withdrew BIP173's addresses of later witness versions.
        var valid = Vectors
            .Json($"bitcoin/{bip}.json")
            .Items("validAddresses")
            .ToLookup(row => bip == "bip350" || row.Text("scriptPubKey").StartsWith("00", StringComparison.Ordinal));
        Assert.Equal(count, valid[true].Count());
        Assert.All(valid[false], row =>
            Assert.Contains("takes bech32m", Refused("bad-address", () => Parse("bitcoin", row.Text("address"))))
        );
        Assert.All(valid[true], row =>
        {
            var destination = Parse(row.Text("address")[0] == 't' ? "bitcoin-signet" : "bitcoin", row.Text("address"));
            Assert.Equal(row.Text("scriptPubKey"), Hex.Encode(destination.Script));
            Assert.Equal(row.Text("address").ToLowerInvariant(), destination.Address.Text);
        });
    }

    [Fact]
    public void BitcoinCoresValidAddressesGiveTheirScripts()
    {
        var rows = Vectors
            .Json("bitcoin/core/key_io_valid.json")
            .EnumerateArray()
            .Where(row => !row[2].GetProperty("isPrivkey").GetBoolean());
        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var name = row[2].Text("chain") == "main" ? "bitcoin" : "bitcoin-" + row[2].Text("chain");
            Assert.Equal(row[1].GetString(), Hex.Encode(Parse(name, row[0].GetString()!).Script));
            Refused("wrong-network", () => Parse(name == "bitcoin" ? "bitcoin-regtest" : "bitcoin", row[0].GetString()!));
        });
    }

    [Fact]
    public void NoInvalidVectorIsAnAddressOfBitcoin()
    {
        string[] bips = ["bip173", "bip350"];
        var invalid = bips.SelectMany(bip => Vectors.Json($"bitcoin/{bip}.json").Items("invalidAddresses"))
            .Select(row => row.Text("address"))
            .Concat(Vectors.Json("bitcoin/core/key_io_invalid.json").EnumerateArray().Select(row => row[0].GetString()!))
            .ToList();
        Assert.Equal(95, invalid.Count);
        Assert.All(invalid, text =>
            Assert.All(Chain.Networks.Where(network => network.Coin.Symbol == "BTC"), network =>
                Assert.Throws<SatchelException>(() => Chain.ParseAddress(network, text))
            )
        );
    }

    [Theory]
    [InlineData("litecoin", Segwit, "wrong-network", "an address of bitcoin, not of litecoin")]
    [InlineData("litecoin", "3J98t1WpEZ73CNmQviecrnyiWrnqRhWNLy", "wrong-network", "an address of bitcoin, not")]
    [InlineData("bitcoin", "tb1qw508d6qejxtdg4y5r3zarvary0c5xw7kxpjzsx", "wrong-network", "bitcoin-signet or bitcoin-testnet4")]
    [InlineData("bitcoin", "bc1Qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4", "bad-address", "mixed case")]
    [InlineData("bitcoin", "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kemeawh", "bad-address", "it has a bech32m checksum")]
    [InlineData("bitcoin", "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t5", "bad-address", "checksum is wrong")]
    [InlineData("bitcoin", "bc1qw5o8d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4", "bad-address", "character 7 ")]
    [InlineData("bitcoin", "BC1QW508D6QEJXTDG4Y5R3ZARVARY0C5XW7\u212AV8F3T4", "bad-address", "character 36 ")]
    [InlineData("bitcoin", "1FsSia9rv4NeEwvJ2GvXrX7LyxYspbN2mp", "bad-address", "checksum is wrong")]
    [InlineData("bitcoin", "0x559bfec75ad40e4ff21819bcd1f658cc475c41ba", "bad-address", "Ethereum")]
    [InlineData("bitcoin", "KyZpNDKnfs94vbrwhJneDi77V6jF64PWPF8x5cdJb8ifgg2DUc9d", "bad-address", "the text given (52 characters) is not")]
    public void AnErrorNamesTheCause(string network, string text, string code, string cause) =>
        Assert.Contains(cause, Refused(code, () => Parse(network, text)));

    [Fact]
    public void ALegacyLitecoinAddressThatBeginsLikeASegwitOneIsRead()
    {
        Assert.True(Keys.Base58.TryDecode("LTC1".PadRight(34, 'm'), 25, out var bytes));
        var text = NBitcoin.DataEncoders.Encoders.Base58Check.EncodeData(bytes[..21]);
        Assert.StartsWith("LTC1", text);
        Assert.Equal(bytes[1..21], Parse("litecoin", text).Script[3..23]);
    }

    [Fact]
    public void NoDamagedAddressBecomesAnother() =>
        Seeded
            .Mutations(Encoding.ASCII.GetBytes(Segwit), Encoding.ASCII.GetBytes(Legacy))
            .NeverCrashes(
                bytes => Assert.True(Parse("bitcoin", Encoding.Latin1.GetString(bytes)).Address.Text is Segwit or Legacy),
                count: 5000
            );

    [Fact]
    public void AnIdIsThirtyTwoBytesInLowerCase()
    {
        Assert.Equal(new string('a', 64), Chain.ParseId(new string('A', 64) + "\n"));
        Refused("bad-hex", () => Chain.ParseId(new string('a', 62)));
        Refused("bad-hex", () => Chain.ParseIdentity("1"));
    }

    private static Destination Parse(string network, string text) =>
        Destination.Parse(Chain.Networks.Single(known => known.Name == network), text);
}
