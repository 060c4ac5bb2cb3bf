using System.Text;
using NBitcoin;
using static Satchel.Testing.MadeUpBitcoin;

namespace Satchel.Bitcoin.Tests;

public sealed class PsbtHandlingTests
{
    [Fact]
    public void TestnetKeysSurviveCombiningWithACopyThatDroppedThem()
    {
        var psbt = PSBT.Load(Psbt().ToBytes(), NBitcoin.Network.TestNet);
        var origin = new RootedKeyPath(AbandonWallet.Master.GetPublicKey().GetHDFingerPrint(), new KeyPath("48'/1'/0'"));
        psbt.GlobalXPubs.Add(AbandonWallet.At("48'/1'/0'").Neuter().GetWif(NBitcoin.Network.TestNet), origin);
        var hex = psbt.ToHex();
        var stripped = PsbtFile.Parse(hex);
        stripped.GlobalXPubs.Clear();
        Assert.Equal(hex, PsbtFinisher.Combine([PsbtFile.Read(stripped.ToBytes()), PsbtFile.Parse(hex)]).ToHex());
    }

    [Fact]
    public void WhatIsUnfinishedOrUnrelatedIsRefused()
    {
        Refused("not-signed", () => PsbtFinisher.Finalize(Psbt()));
        Refused("bad-signature", () => PsbtFinisher.Finalize(Psbt(0)));
        Refused("different-transactions", () => PsbtFinisher.Combine([Psbt(0), Unrelated()]));
    }

    [Fact]
    public void InputsThatCameFinalizedAreVerifiedToo()
    {
        var psbt = Psbt(0, 1).Finalize();
        var items = psbt.Inputs[1].FinalScriptWitness!.Pushes.ToArray();
        items[1][20] ^= 1;
        psbt.Inputs[1].FinalScriptWitness = new WitScript(items);
        Assert.Contains("input 1", Refused("bad-signature", () => PsbtFinisher.Finalize(psbt)));
    }

    [Fact]
    public void EveryWayOfSavingGivesTheSamePsbt()
    {
        var bytes = Psbt(0).ToBytes();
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
        var whole = Psbt(0, 1);
        Seeded
            .Mutations(whole.ToBytes(), Psbt(0, 1).Finalize().ToBytes(), Unrelated().ToBytes())
            .NeverCrashes(bytes => PsbtFinisher.Finalize(PsbtFile.Read(bytes)), 1000);
        Seeded.Mutations(whole.ToBytes()).NeverCrashes(bytes => PsbtFinisher.Combine([PsbtFile.Read(bytes), whole]).ToBytes(), 500);
    }

    /// <summary>Of another transaction, and with a key that BIP174 does not define in each of its maps.</summary>
    private static PSBT Unrelated()
    {
        var transaction = Psbt().GetGlobalTransaction();
        transaction.LockTime = 1;
        var psbt = PSBT.FromTransaction(transaction, NBitcoin.Network.Main);
        foreach (var map in new[] { psbt.Unknown, psbt.Inputs[0].Unknown, psbt.Outputs[0].Unknown })
        {
            map.Add([0xf0, 1, 2, 3], [4, 5, 6]);
        }

        return psbt;
    }
}
