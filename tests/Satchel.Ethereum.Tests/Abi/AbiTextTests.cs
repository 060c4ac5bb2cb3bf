using System.Text;

namespace Satchel.Ethereum.Tests;

public sealed class AbiTextTests
{
    [Theory]
    [InlineData("balanceOf(address)(uint)", "balanceOf(address)", "(uint256)")]
    [InlineData(" function f ( address payable to, string calldata s ) external view returns (bool ok);", "f(address,string)", "(bool)")]
    [InlineData("f(tuple(int a, byte[2][] b)[3] c, fixed, function)", "f((int256,bytes1[2][])[3],fixed128x18,function)", null)]
    [InlineData("event Transfer(address indexed from, address indexed, uint value)", "Transfer(address,address,uint256)", null)]
    public void SignaturesAreMadeCanonical(string text, string signature, string? outputs) =>
        Assert.Equal((signature, outputs), (AbiEntry.Parse(text).Signature, AbiEntry.Parse(text).Outputs?.Name));

    [Theory]
    [InlineData("f(adress)", "Did you mean 'address'?")]
    [InlineData("f(address uint256)", "comma is missing")]
    [InlineData("f(uint7)", "not an ABI type")]
    [InlineData("f(uint08)", "not an ABI type")]
    [InlineData("f(bytes33)", "not an ABI type")]
    [InlineData("f(uint,)", "a type was expected at character 8")]
    [InlineData("f(uint", "at the end")]
    [InlineData("f(uint indexed a)", "only an event's")]
    [InlineData("f(uint[0])", "above zero")]
    [InlineData("f(()[])", "at least one member")]
    [InlineData("f(uint[99999][99999])", "at most")]
    public void ABadSignatureSaysWhatIsWrong(string text, string why) =>
        Assert.Contains(why, Refused("bad-signature", () => AbiEntry.Parse(text)));

    [Theory]
    [InlineData("function f(uint a)", "f(uint256)")]
    [InlineData("error E(uint a)", "E(uint256)")]
    [InlineData("function callback,(bool,bool)", "(function,(bool,bool))")]
    [InlineData("uint a, bool", "(uint256,bool)")]
    [InlineData("(uint,bool)", "(uint256,bool)")]
    [InlineData("((uint,bool))", "((uint256,bool))")]
    [InlineData("(uint,bool)[]", "((uint256,bool)[])")]
    public void BareTypesAreToldFromSignatures(string text, string signature) =>
        Assert.Equal(signature, AbiLookup.Named(null, text).Signature);

    [Fact]
    public void NestingIsBounded()
    {
        Assert.Contains("32 deep", Refused("bad-signature", () => AbiType.Parse(new string('(', 10_000))));
        Assert.Contains("32 deep", Refused("bad-signature", () => AbiType.Parse("bool" + string.Concat(Enumerable.Repeat("[]", 33)))));
    }

    [Theory]
    [InlineData("uint", "1.5ether", "1500000000000000000")]
    [InlineData("int", "-20 gwei", "-20000000000")]
    [InlineData("uint", "1.5e6", "1500000")]
    [InlineData("uint", "1e+21", "1000000000000000000000")]
    [InlineData("uint16", "0xFfF", "4095")]
    [InlineData("uint8", "010", "10")]
    [InlineData("int8", "-0x80", "-128")]
    [InlineData("fixed16x2", "-1.5", "-1.5")]
    [InlineData("string", " \"as is\" ", "\" \\\"as is\\\" \"")]
    [InlineData("string[]", "[two words, 'a,b', \"\\u0041\", it's]", "[\"two words\", \"a,b\", \"A\", \"it's\"]")]
    [InlineData("(uint8 a,bool b)", "{\"b\": true, \"a\": 1}", "(a: 1, b: true)")]
    [InlineData("(uint8,bool)", "[1, false]", "(1, false)")]
    public void ArgumentsAreReadByTheirType(string type, string text, string expected) =>
        Assert.Equal(expected, $"{AbiArguments.Parse(AbiType.Parse(type), text, "It")}");

    [Theory]
    [InlineData("uint8", "256", "too large: uint8 holds 0 to 255")]
    [InlineData("uint256", "-1", "too small")]
    [InlineData("int8", "0x80", "-128 to 127")]
    [InlineData("uint256", "1.5", "not a whole number")]
    [InlineData("uint256", "1,500", "not a number")]
    [InlineData("uint256", "", "not a number")]
    [InlineData("ufixed8x1", "1.25", "does not round")]
    [InlineData("bool", "1", "neither true nor false")]
    [InlineData("bytes4", "0x1234", "8 hex digits")]
    [InlineData("address", "0xF39Fd6e51aad88F6F4ce6aB8827279cffFb92266", "checksum")]
    [InlineData("uint8[2]", "[1]", "2 items, but got 1")]
    [InlineData("uint8[]", "[1,]", "at [1]: A value is missing")]
    [InlineData("uint8[]", "[1]2", "Nothing more")]
    [InlineData("string[]", "[null]", "missing")]
    [InlineData("string[]", "[\"a]", "never closed")]
    [InlineData("(uint8 a,bool b)[]", "[(1,true),(300,true)]", "at [1].a: '300'")]
    [InlineData("(uint8 a,bool b)", "{a:1}", "at b: It is missing")]
    [InlineData("(uint8 a,bool b)", "{a:1,a:2}", "twice")]
    public void ABadArgumentIsNamed(string type, string text, string why)
    {
        var message = Refused("bad-argument", () => AbiArguments.Parse(AbiEntry.Parse($"f(bool, {type} thing)"), ["true", text]));
        Assert.StartsWith($"Argument 2 ({AbiType.Parse(type)} thing)", message);
        Assert.Contains(why, message);
    }

    [Fact]
    public void DamagedSignaturesAndArgumentsNeverCrash()
    {
        const string Type = "(string s,int16[2] n,bytes1 b,ufixed8x1 f)[]";
        Seeded
            .Mutations(Encoding.UTF8.GetBytes($"function f({Type} memory a) view returns (uint8)"))
            .NeverCrashes(text => AbiEntry.Parse(Encoding.UTF8.GetString(text)));
        Seeded
            .Mutations("""[("a\n",[1e2,-0x2],0x01,.5),{"s":'b',n:[1wei,2],b:ff,f:1}]"""u8.ToArray())
            .NeverCrashes(text => AbiArguments.Parse(AbiType.Parse(Type), Encoding.UTF8.GetString(text), "It").Encode());
    }
}
