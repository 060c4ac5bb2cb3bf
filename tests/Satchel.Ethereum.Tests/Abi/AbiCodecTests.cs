using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Satchel.Ethereum.Tests;

public sealed class AbiCodecTests
{
    [Fact]
    public async Task RandomValuesRoundTripAgainstEthers()
    {
        var samples = (await Peers.OracleAsync("abi", new { seed = 7, count = 1000 })).EnumerateArray().ToList();
        Assert.Contains(samples, sample => sample.Text("text").Contains(")[][", StringComparison.Ordinal));
        foreach (var sample in samples)
        {
            var (entry, data) = (AbiEntry.Parse(sample.Text("text")), sample.Text("data"));
            Assert.Equal(data, Encode(entry, sample.Items("cast").Select(text => text.GetString()!)));
            Assert.Equal(
                data,
                Encode(ContractAbi.Parse(sample.Text("abi")).Functions.Single(), sample.Items("json").Select(text => text.GetString()!))
            );

            var (values, fields) = entry.Explain(Hex.Parse(data, "data"));
            var decoded = new JsonArray([.. values.Items.Select(item => item.ToJson())]);
            Assert.True(
                JsonElement.DeepEquals(sample.GetProperty("values"), JsonElement.Parse(decoded.ToJsonString())),
                $"{entry}: {decoded}"
            );
            new Explanation("", "", fields).Covers((data.Length - 2) / 2);
            Assert.DoesNotContain(fields, AbiDecoder.IsUnused);
        }
    }

    [Fact]
    public void TheEthereumVectorsEncodeAndDecode()
    {
        var vectors = Vectors.Json("ethereum/abi.json").EnumerateObject().Select(vector => vector.Value).ToList();
        Assert.Equal(3, vectors.Count);
        foreach (var vector in vectors)
        {
            var entry = AbiEntry.Bare(AbiSignature.ParseList(string.Join(',', vector.Items("types"))));

            // The vectors give bytes as text.
            var texts = vector
                .Items("args")
                .Zip(entry.Inputs.Members, (value, member) =>
                    member.Type.Name.StartsWith("bytes", StringComparison.Ordinal)
                        ? Hex.Encode0x(Encoding.UTF8.GetBytes($"{value}"))
                        : $"{value}"
                )
                .ToList();
            Assert.Equal("0x" + vector.Text("result"), Encode(entry, texts));
            Assert.Equal($"{AbiArguments.Parse(entry, texts)}", $"{entry.Decode(Convert.FromHexString(vector.Text("result")))}");
        }
    }

    [Theory]
    [InlineData("uint8", "out of its range", 256)]
    [InlineData("int8", "out of its range", 128)]
    [InlineData("int8", "out of its range", -129)]
    [InlineData("bool", "out of its range", 2)]
    [InlineData("address", "out of its range", -1)]
    [InlineData("bytes31", "padding", 1)]
    [InlineData("string", "padding", 32, 1, 1)]
    [InlineData("uint256,uint256", "64 are needed", 1)]
    [InlineData("bytes", "offset", -1)]
    [InlineData("bytes", "length", 32, 33, 0)]
    [InlineData("uint256[]", "length", 32, int.MaxValue)]
    [InlineData("uint256[][]", "another value", 32, 2, 64, 64, 1, 7)]
    [InlineData("uint256[][]", "another value", 32, 1, 0)]
    public void DirtyOrExplosiveDataIsRefused(string types, string why, params int[] words) =>
        Assert.Contains(why, Refused("bad-abi-data", () => AbiDecoder.Decode(AbiSignature.ParseList(types), Words(words))));

    [Fact]
    public void GapsAndTrailingBytesAreShownAsUnused()
    {
        var (value, fields) = AbiDecoder.Explain(AbiSignature.ParseList("uint8[] ids"), Words([64, 9, 1, 5, 9]));
        Assert.Equal("(ids: [5])", $"{value}");
        Assert.Equal(["ids offset", "unused", "ids length", "ids[0]", "unused"], fields.Select(field => field.Name));
        new Explanation("", "", fields).Covers(160);
    }

    [Fact]
    public void AStringCannotPassForOtherValuesOrHideItsBytes()
    {
        var type = AbiType.Parse("string");
        Assert.Equal("\"a\\\", \\u{1b}\"", $"{AbiValue.OfBytes(type, "a\", \e"u8.ToArray())}");
        Assert.Equal("""{"notUtf8":"0xff"}""", AbiValue.OfBytes(type, [0xFF]).ToJson().ToJsonString());
    }

    [Fact]
    public void DamagedDataIsRefusedOrCovered()
    {
        var entry = AbiEntry.Parse("f((string,int16[])[],bytes3[2],bytes)");
        var valid = entry.Encode(AbiArguments.Parse(entry, ["[(a,[1,-2]),(bc,[])]", "[0x010203,0x040506]", "0x07"]).Items);
        Seeded.Mutations(valid).NeverCrashes(data => new Explanation("", "", entry.Explain(data).Fields).Covers(data.Length));
    }

    private static string Encode(AbiEntry entry, IEnumerable<string> texts) =>
        Hex.Encode0x(entry.Encode(AbiArguments.Parse(entry, [.. texts]).Items));

    private static byte[] Words(int[] words) => [.. words.SelectMany(word => Word.Of(new BigInteger(word)))];
}
