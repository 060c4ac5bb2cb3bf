using System.Text.Json;
using NBitcoin;

namespace Satchel.Bitcoin.Tests;

public sealed class Bip174Tests
{
    private static JsonElement Bip => Vectors.Json("bitcoin/bip174.json");

    [Fact]
    public void EveryValidPsbtWithInputsIsReadAndWrittenBackUnchanged()
    {
        Assert.Equal(10, Bip.Items("valid").Count);
        Assert.All(Bip.Items("valid")[..8], vector => Assert.Equal(vector.Text("hex"), PsbtFile.Parse(vector.Text("base64")).ToHex()));
        Assert.All(Bip.Items("valid")[8..], vector =>
            Assert.Contains("no inputs", Refused("bad-psbt", () => PsbtFile.Parse(vector.Text("hex"))))
        );
    }

    [Fact]
    public void EveryInvalidPsbtIsRefused()
    {
        Assert.Equal(20, Bip.Items("invalid").Count);
        Assert.All(Bip.Items("invalid"), vector => Refused("bad-psbt", () => PsbtFile.Parse(vector.Text("hex"))));
    }

    [Theory]
    [InlineData(0, "input 0 is not segwit")]
    [InlineData(1, "input 0 has a redeem script")]
    [InlineData(2, "input 1 has a redeem script")]
    [InlineData(3, "input 1 has a witness script")]
    public void EachSignerCheckFailsForItsOwnReason(int index, string reason)
    {
        var hex = Bip.Items("failsSignerChecks")[index].Text("hex");
        Assert.Contains(reason, Refused("bad-psbt", () => PsbtFunds.Of(PsbtFile.Parse(hex))));
    }

    // BIP174 leaves the order of an input's signatures open, and NBitcoin's is not the vector's; so both sides pass through it.
    [Theory]
    [InlineData("signer1", "signer2", "combiner")]
    [InlineData("unknownKeys1", "unknownKeys2", "unknownKeysCombined")]
    public void CombiningGivesTheBipsPsbt(string first, string second, string both) =>
        Assert.Equal(Role(both).ToHex(), PsbtFinisher.Combine([Role(first), Role(second)]).ToHex());

    [Theory]
    [InlineData("combiner")]
    [InlineData("finalizer")]
    public void FinalizingGivesTheBipsTransaction(string role) =>
        Assert.Equal(HexOf("extractedTransaction"), PsbtFinisher.Finalize(Role(role)).Transaction.ToHex());

    private static string HexOf(string role) => Bip.GetProperty("roles").GetProperty("expectedHex").Text(role);

    private static PSBT Role(string role) => PsbtFile.Parse(HexOf(role));
}
