using CsCheck;

namespace Satchel.Bitcoin.Tests;

public sealed class ScriptTextTests
{
    [Theory]
    [InlineData("1 OP_1ADD 2 equal", "518b5287")]
    [InlineData("0 -1 16 17 127 128 -128 1000", "004f600111017f02800002808002e803")]
    [InlineData("10 0x10 '10' 'a b' ''", "5a01100231300361206200")]
    [InlineData("OP_PUSHDATA2 0xaa OP_PUSHBYTES_1 10 raw:4c05", "4d0100aa01104c05")]
    [InlineData("11111111111111111111\r\n1add", "0a111111111111111111118b")]
    public void TextIsAssembled(string text, string hex) => Assert.Equal(hex, Hex.Encode(ScriptAssembler.Assemble(text)));

    [Theory]
    [InlineData("1 OP_DUPE", "OP_DUPE")]
    [InlineData("1 0xabc", "0xabc")]
    [InlineData("1 0010", "0010")]
    [InlineData("1 'open", "open")]
    [InlineData("1 OP_PUSHBYTES_2 0xaa", "OP_PUSHBYTES_2")]
    [InlineData("1 OP_PUSHDATA1", "OP_PUSHDATA1")]
    public void AnErrorNamesTheWord(string text, string word) =>
        Assert.Matches($"^Word 2 .*{word}", Assert.Throws<SatchelException>(() => ScriptAssembler.Assemble(text)).Message);

    [Fact]
    public void NamesAgreeWithNBitcoin() =>
        Assert.All(Enumerable.Range(0x61, 0xBB - 0x61), code =>
            Assert.Equal(code, (int)Enum.Parse<NBitcoin.OpcodeType>(OpcodeNames.NameOf((byte)code)))
        );

    [Fact]
    public void AnyBytesSurviveTheRoundTripAndAreExplained() =>
        Gen.OneOf(Gen.Byte, Gen.Byte[0, 2], Gen.Byte[0x4B, 0x4F])
            .Array[1, 120]
            .ForAll(
                script =>
                {
                    Assert.Equal(script, ScriptAssembler.Assemble(ScriptAssembler.Disassemble(script)));
                    var explanation = ScriptExplanation.Read(new(null, script, SpecimenForm.Raw, null) { IsInsisted = true })!;
                    Assert.Equal(explanation.Fault?.Offset ?? script.Length, explanation.Fields.Sum(field => field.Length));
                },
                3000
            );

    [Fact]
    public void BrokenTextNeverCrashes() =>
        Seeded
            .Mutations("-5 'a b' OP_PUSHDATA1 0xaa raw:4c dup"u8.ToArray())
            .NeverCrashes(text => ScriptAssembler.Assemble(System.Text.Encoding.UTF8.GetString(text)));
}
