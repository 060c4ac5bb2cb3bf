using System.Text.Json;

namespace Satchel.Ethereum.Tests;

public sealed class DecoderTests
{
    private static readonly Lazy<Task<JsonElement>> Ethers = new(() => Peers.OracleAsync("ethereum-explaining", Enumerable.Range(0, 30)));

    [Fact]
    public async Task TransactionsOfEveryTypeAreReadAsEthersMadeThem()
    {
        foreach (var (number, theirs) in (await Ethers.Value).EnumerateArray().Index())
        {
            var bytes = BytesOf(theirs, "raw");
            var ours = Of("ethereum-transaction").Read(bytes)!;

            ours.Covers(bytes.Length);
            Assert.Equal((theirs.Text("hash"), theirs.Text("from")), (ours.Id, ours.ValueOf("sender")));
            Assert.Equal(
                ("polygon", "1 POL", theirs.Text("spender")),
                (ours.ValueOf("network"), ours.ValueOf("value"), ours.ValueOf("spender"))
            );
            Assert.Equal(number % 2 == 1, ours.Warnings.Any(warning => warning.Contains("unlimited approval")));
            Assert.True(number % 5 == 0 || ours.ValueOf("storage key 1") == theirs.Text("slot"));
            Assert.True(number % 5 != 4 || ours.ValueOf("authority") == theirs.Text("authority"));

            // The last field is s: a prefix and at most 32 bytes.
            var cut = Of("ethereum-transaction").Read(bytes[..^1])!;
            Assert.Equal(($"{number}", "r"), (cut.ValueOf("nonce"), cut.Fields[^1].Name));
            Assert.InRange(bytes.Length - cut.Fault!.Offset, 31, 33);
            Assert.Contains($"\"late {number}\"", Of("ethereum-revert").Read(BytesOf(theirs, "revert"))!.Summary);
        }
    }

    [Theory]
    [InlineData("ethereum-transaction", "raw")]
    [InlineData("ethereum-calldata", "data")]
    [InlineData("ethereum-revert", "revert")]
    public async Task MutationsAreExplained(string kind, string sample) =>
        Of(kind).SurviveMutations([.. (await Ethers.Value).EnumerateArray().Select(one => BytesOf(one, sample))]);

    [Fact]
    public void AnAbiNamesAnUnknownCall()
    {
        // baz(uint32,bool) with 69 and true, from the Contract ABI Specification.
        var call = new Specimen(null, [0xcd, 0xcd, 0x77, 0xc0, .. Word.Of(69), .. Word.Of(1)], SpecimenForm.Hex, null);
        const string Abi = """[{"type":"function","name":"baz","inputs":[{"name":"x","type":"uint32"},{"name":"y","type":"bool"}]}]""";

        Assert.Null(CallDecoder.ReadCall(call));
        Of("ethereum-calldata").Read(call.Bytes)!.Covers(68);
        Assert.Equal("69", CallDecoder.ReadCall(call with { Abi = Abi })!.ValueOf("x"));
        Assert.Equal(36, CallDecoder.ReadCall(call with { Abi = Abi, Bytes = call.Bytes[..50] })!.Fault!.Offset);
        Assert.Contains("ABI was not used", Assert.Single(Of("ethereum-calldata").Read(call.Bytes, abi: "[")!.Warnings));
    }

    [Fact]
    public void ABadChecksumIsWarnedOfAndNotMended()
    {
        const string Good = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
        var reader = Of("ethereum-address");

        Assert.Equal("valid", reader.Read(Good)!.ValueOf("checksum"));
        Assert.Equal(Good, reader.Read(Good.ToLowerInvariant())!.ValueOf("account"));
        Assert.Single(reader.Read(Good.Replace("5aA", "5AA"))!.Warnings);
        Assert.DoesNotContain(Good, reader.Read(Good.Replace("5aA", "5AA"))!.Summary);
        reader.SurviveMutations(Good);
    }

    [Fact]
    public void RlpIsReadAsFarAsItGoes()
    {
        var catAndDog = Convert.FromHexString("c88363617483646f67");

        Assert.Equal("0x646f67", Of("rlp").Read(catAndDog)!.ValueOf("item 1"));
        Assert.Null(Of("rlp").Read([0x9f, .. new byte[31]]));
        Assert.Null(Of("ethereum-transaction").Read(catAndDog));
        Of("rlp").SurviveMutations(catAndDog, Convert.FromHexString("c7c0c1c0c3c0c1c0"));
    }

    [Fact]
    public void KeystoreVectorsAreReadWithoutAPassword() => Assert.All(Vectors.Json("ethereum/keystore.json").EnumerateObject(), vector =>
        {
            var json = vector.Value.GetProperty("json");
            var ours = Of("ethereum-keystore").Read(json.GetRawText())!;

            ours.Covers(json.GetRawText().Length);
            Assert.Null(ours.Fault);
            Assert.Equal(json.GetProperty("crypto").Text("mac"), ours.ValueOf("crypto.mac"));
            Of("ethereum-keystore").SurviveMutations(json.GetRawText());
        });

    private static FormatReaders Of(string kind) => new(new EthereumChain(), kind);

    private static byte[] BytesOf(JsonElement sample, string name) => Hex.Parse(sample.Text(name), name);
}
