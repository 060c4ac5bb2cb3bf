using CsCheck;
using NBitcoin;
using static Satchel.Bitcoin.Tests.CoreNotation;

namespace Satchel.Bitcoin.Tests;

public class ScriptEngineTests
{
    [Fact]
    public void ATraceShowsTheStateAfterEachOpcodeUpToTheOneThatFails()
    {
        List<ScriptStep> steps = [];
        var verdict = ScriptEngine.Verify(
            Bytes("0"),
            Bytes("IF 2 ELSE 3 ENDIF TOALTSTACK DUP 1"),
            [],
            ScriptFlags.Standard,
            null,
            steps.Add
        );
        Assert.Equal("INVALID_STACK_OPERATION", verdict.Error);
        Assert.Equal([true, true, false, true, true, true, true, true], steps.Select(step => step.Executed));
        Assert.Equal([false], steps[2].Branches);
        Assert.Equal([3], Assert.Single(steps[4].Stack));
        Assert.Equal([3], Assert.Single(steps[6].AltStack));
        Assert.Equal(("lock", 6, verdict.Error), (steps[^1].Phase, steps[^1].Offset, steps[^1].Error));
    }

    [Theory]
    [InlineData("1 2 CHECKSIG NOT")]
    [InlineData("0 1 1 2 1 CHECKMULTISIG")]
    [InlineData("1 CHECKLOCKTIMEVERIFY")]
    [InlineData("1 CHECKSEQUENCEVERIFY")]
    public void SignaturesAndTimesNeedATransaction(string script) =>
        Assert.Equal(ScriptVerdict.TransactionNeeded, ScriptEngine.Verify([], Bytes(script), [], ScriptFlags.Consensus, null).Error);

    [Theory]
    [InlineData("RETURN 0x50", null, "DISCOURAGE_OP_SUCCESS")]
    [InlineData("0x4c", "BAD_OPCODE", "BAD_OPCODE")]
    [InlineData("2 IF 1 ENDIF", "TAPSCRIPT_MINIMALIF", "TAPSCRIPT_MINIMALIF")]
    [InlineData("0 0 0 CHECKMULTISIG", "TAPSCRIPT_CHECKMULTISIG", "TAPSCRIPT_CHECKMULTISIG")]
    [InlineData("1 5 1 CHECKSIGADD 6 EQUAL", null, "DISCOURAGE_UPGRADABLE_PUBKEYTYPE")]
    [InlineData("1 1 CHECKSIG 1 CHECKSIG", "TAPSCRIPT_VALIDATION_WEIGHT", "DISCOURAGE_UPGRADABLE_PUBKEYTYPE")]
    public void TapscriptFollowsBip342(string text, string? consensus, string standard)
    {
        var (output, control, _) = Tree(Bytes(text));
        var spend = Spend([], output, [Bytes(text), control]);
        Assert.Equal((consensus, standard), (spend.Verify(ScriptFlags.Consensus).Error, spend.Verify(ScriptFlags.Standard).Error));
    }

    [Theory]
    [InlineData(2u, "5001", null)]
    [InlineData(3u, "5001", "SCHNORR_SIG")]
    [InlineData(2u, "5002", "SCHNORR_SIG")]
    public void ATapscriptSignatureCommitsToTheSeparatorAndTheAnnex(uint separator, string annex, string? error)
    {
        using var key = new Key([.. new byte[31], 2]);
        var script = Bytes($"17 DROP CODESEPARATOR 0x20 0x{Convert.ToHexString(key.PubKey.GetTaprootFullPubKey().ToBytes())} CHECKSIG");
        var (output, control, leaf) = Tree(script);
        var unsigned = Spend([], output, []);
        var hash = unsigned.Transaction.GetSignatureHashTaproot(
            unsigned.Spent,
            new TaprootExecutionData(0, leaf)
            {
                CodeseparatorPosition = separator,
                AnnexHash = new uint256(System.Security.Cryptography.SHA256.HashData([2, 0x50, 1])),
            }
        );
        var spend = Spend([], output, [key.SignTaprootKeySpend(hash).ToBytes(), script, control, Convert.FromHexString(annex)]);
        Assert.Equal(error, spend.Verify(ScriptFlags.Consensus).Error);
    }

    [Fact]
    public void RandomScriptsOfEveryKindGetAVerdict()
    {
        var part = Gen.Frequency(
            (6, Gen.Byte[0x4f, 0x54].Array[1]),
            (4, Gen.Byte[0x61, 0xba].Array[1]),
            (1, Gen.Byte[0xab, 0xaf].Array[1]),
            (1, Gen.Byte.Array[1, 3]),
            (1, Seeded.Mutations(Bytes("0x09 0x300602010102010101 0x21 0x02" + new string('0', 63) + "1 CHECKSIG")))
        );
        ScriptFlags[] rules = [ScriptFlags.Witness, ScriptFlags.Consensus, ScriptFlags.Standard];
        HashSet<string?> errors = [];
        Gen.Select(part.Array[0, 12], Gen.Int[0, 2], Gen.Int[0, 2].Select(index => rules[index]))
            .ForAll(
                sample =>
                {
                    byte[] script = [.. sample.Item1.SelectMany(bytes => bytes)];
                    var spend = sample.Item2 switch
                    {
                        0 => Spend([], script, []),
                        1 => Spend([], new Script(script).WitHash.ScriptPubKey.ToBytes(), [script]),
                        _ => Tree(script) is var tree ? Spend([], tree.Output, [script, tree.Control]) : null!,
                    };
                    var verdict = spend.Verify(sample.Item3);
                    Assert.Equal(verdict, spend.Verify(sample.Item3, _ => { }));
                    errors.Add(verdict.Error);
                },
                3000
            );
        Assert.Superset(new HashSet<string?> { null, "EVAL_FALSE", "BAD_OPCODE", "SIG_DER", "NULLFAIL" }, errors);
    }
}
