using System.Text;
using System.Text.Json;
using NBitcoin;

namespace Satchel.Bitcoin.Tests;

public sealed class Bip174Tests
{
    private static readonly JsonElement Bip = Vectors.Json("bitcoin/bip174.json");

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
    public void TestnetKeysSurviveCombiningWithACopyThatDroppedThem()
    {
        var hex = Bip.Items("valid")[5].Text("hex");
        var stripped = PsbtFile.Parse(hex);
        stripped.GlobalXPubs.Clear();
        Assert.Equal(hex, PsbtFinisher.Combine([PsbtFile.Read(stripped.ToBytes()), PsbtFile.Parse(hex)]).ToHex());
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
    public void EachSignerCheckFailsForItsOwnReason(int index, string reason) =>
        Assert.Contains(reason, Refused("bad-psbt", () => PsbtFunds.Of(PsbtFile.Parse(Bip.Items("failsSignerChecks")[index].Text("hex")))));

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

    [Fact]
    public void WhatIsUnfinishedOrUnrelatedIsRefused()
    {
        Refused("not-signed", () => PsbtFinisher.Finalize(Role("updater")));
        Refused("bad-signature", () => PsbtFinisher.Finalize(Role("signer1")));
        Refused("different-transactions", () => PsbtFinisher.Combine([Role("signer1"), Role("unknownKeys1")]));
    }

    [Fact]
    public void InputsThatCameFinalizedAreVerifiedToo()
    {
        var psbt = Role("finalizer");
        var items = psbt.Inputs[1].FinalScriptWitness!.Pushes.ToArray();
        items[1][20] ^= 1;
        psbt.Inputs[1].FinalScriptWitness = new WitScript(items);
        Assert.Contains("input 1", Refused("bad-signature", () => PsbtFinisher.Finalize(psbt)));
    }

    [Fact]
    public void EveryWayOfSavingGivesTheSamePsbt()
    {
        var bytes = Convert.FromHexString(HexOf("signer1"));
        var wrapped = Convert.ToBase64String(bytes, Base64FormattingOptions.InsertLineBreaks) + "\r\n";
        byte[][] files =
        [
            bytes,
            Encoding.UTF8.GetBytes("\uFEFF " + wrapped),
            Encoding.Unicode.GetBytes("\uFEFF" + wrapped),
            Encoding.ASCII.GetBytes(Convert.ToHexString(bytes) + "\n"),
        ];
        Assert.All(files, file => Assert.Equal(bytes, PsbtFile.Read(file).ToBytes()));
    }

    [Fact]
    public void DamagedPsbtsNeverCrash()
    {
        var whole = Role("combiner");
        Seeded
            .Mutations(whole.ToBytes(), Role("finalizer").ToBytes(), Role("unknownKeys1").ToBytes())
            .NeverCrashes(bytes => PsbtFinisher.Finalize(PsbtFile.Read(bytes)), 1000);
        Seeded.Mutations(whole.ToBytes()).NeverCrashes(bytes => PsbtFinisher.Combine([PsbtFile.Read(bytes), whole]).ToBytes(), 500);
    }

    private static string HexOf(string role) => Bip.GetProperty("roles").GetProperty("expectedHex").Text(role);

    private static PSBT Role(string role) => PsbtFile.Parse(HexOf(role));

    private static string Refused(string code, Func<object> action)
    {
        var error = Assert.Throws<SatchelException>(action);
        Assert.Equal(code, error.Code);
        return error.Message;
    }
}
