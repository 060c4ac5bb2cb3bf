using System.Text;
using System.Text.Json;

namespace Satchel.Ethereum.Tests;

public sealed class TypedMessageTests
{
    private static readonly Network Mainnet = new EthereumChain().Networks[0];

    [Fact]
    public void TheMailOfTheStandardHasItsHashAndSigner()
    {
        var vector = Vectors.Json("ethereum/eip712_mail.json");
        var message = TypedMessage.Read(vector.GetProperty("typedData").GetRawText(), Mainnet);

        Assert.Equal(vector.Text("signingHash"), message.Explanation.Id);
        Assert.True(message.IsSignedBy(new Address(vector.Text("signer")), vector.Text("signature")));
        Assert.Equal("\"Hello, Bob!\"", message.Explanation.ValueOf("contents"));
        Assert.Empty(message.Explanation.Warnings);
        message.Explanation.Covers(66);
    }

    [Fact]
    public async Task RandomTypedDataAgreesWithEthers()
    {
        var samples = Enumerable.Range(0, 300).Select(seed => new RandomTypedData(seed).Create()).ToList();

        var theirs = await Peers.OracleAsync("typed-data", new { key = Anvil.FirstKey, samples });

        Assert.Equal(samples.Count, theirs.GetArrayLength());
        foreach (var (sample, expected) in samples.Zip(theirs.EnumerateArray()))
        {
            var message = TypedMessage.Read(sample.ToJsonString(), Mainnet);
            Assert.Equal(expected.Text("hash"), message.Explanation.Id);
            Assert.True(message.IsSignedBy(new Address(Anvil.FirstAddress), expected.Text("signature")));
        }
    }

    [Theory]
    [InlineData("uint8", "256", "message.x is wrong. '256' is too large")]
    [InlineData("uint256", "-1", "too small")]
    [InlineData("int8", "128", "too large")]
    [InlineData("int8", "\"-129\"", "too small")]
    [InlineData("int8", "\"0xff\"", "too large")]
    [InlineData("uint256", "1e18", "whole number")]
    [InlineData("uint256", "1.5", "whole number")]
    [InlineData("uint256", "\"\"", "whole number")]
    [InlineData("uint256", "null", "whole number")]
    [InlineData("uint", "1", "write uint256")]
    [InlineData("uint7", "1", "not declared")]
    [InlineData("uint8 a,uint8", "1", "well-formed type")]
    [InlineData("bool", "\"false\"", "true or false")]
    [InlineData("string", "5", "text in quotes")]
    [InlineData("string", "\"\\ud800\"", "half of a character")]
    [InlineData("bytes", "\"cafe\"", "must be 0x")]
    [InlineData("bytes4", "\"0xcafe\"", "must have 8 hex digits")]
    [InlineData("address", "\"0xF39Fd6e51aad88F6F4ce6aB8827279cffFb92266\"", "checksum")]
    [InlineData("uint8[2]", "[1]", "list of 2")]
    [InlineData("uint8[]", "[1, 300]", "message.x[1] is wrong")]
    [InlineData("Note", "{}", "message.x.x is missing")]
    [InlineData("uint8", "1, \"y\": 2", "'y', which Note does not declare")]
    [InlineData("uint8", "1, \"x\": 2", "name twice")]
    [InlineData("uint8", "1, \"\\ud800\": 2", "half of a character")]
    public void AValueThatDoesNotFitItsTypeIsRefused(string type, string value, string expected) =>
        Assert.Contains(expected, Assert.Throws<SatchelException>(() => Read("Note", "x", type, value)).Message);

    [Theory]
    [InlineData("""[]""", "does not declare")]
    [InlineData("""[{"name":"chainId","type":"string"}]""", "may have only")]
    public void AChainIdCannotBeKeptOutOfTheCheck(string domainType, string expected)
    {
        var json = $$$"""{"types":{"EIP712Domain":{{{domainType}}},"A":[]},"primaryType":"A","domain":{"chainId":"1"},"message":{}}""";
        Assert.Contains(expected, Assert.Throws<SatchelException>(() => TypedMessage.Read(json, Mainnet)).Message);
    }

    [Theory]
    [InlineData("Permit", "value", "uint256", "5", "^This is a permit[^|]*$")]
    [InlineData("TransferWithAuthorization", "value", "uint256", "5", "^This is a permit")]
    [InlineData("Permit", "allowed", "bool", "true", "permit unlimited")]
    [InlineData("PermitSingle", "amount", "uint160", "1461501637330902918203684832716283019655932542975", "amount is in effect unlimited")]
    [InlineData("Order", "sellAmount", "uint256", "10000000000000000000000000000000000000000000", "^message.sellAmount is in effect")]
    [InlineData("Order", "expiration", "uint48", "281474976710655", "never expires")]
    [InlineData("Order", "salt", "uint256", "10000000000000000000000000000000000000000000", "^$")]
    public void WhatGivesTokensAwayGetsAWarning(string primary, string name, string type, string value, string expected) =>
        Assert.Matches(expected, string.Join('|', Read(primary, name, type, value).Explanation.Warnings));

    [Fact]
    public void DamagedTypedDataIsRefusedCleanly()
    {
        var valid = Enumerable.Range(0, 20).Select(seed => JsonSerializer.SerializeToUtf8Bytes(new RandomTypedData(seed).Create()));
        Seeded.Mutations([.. valid]).NeverCrashes(bytes => TypedMessage.Read(Encoding.UTF8.GetString(bytes), Mainnet));
    }

    private static TypedMessage Read(string primary, string name, string type, string value) =>
        TypedMessage.Read(
            $$"""
            {
              "types": { "{{primary}}": [{ "name": "{{name}}", "type": "{{type}}" }] },
              "primaryType": "{{primary}}",
              "domain": { "chainId": 1 },
              "message": { "{{name}}": {{value}} }
            }
            """,
            Mainnet
        );
}
