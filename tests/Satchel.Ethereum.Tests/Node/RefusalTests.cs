namespace Satchel.Ethereum.Tests;

public sealed class RefusalTests
{
    /// <summary>The words of Besu, reth, Erigon, Nethermind and Hardhat. Null is an acceptance.</summary>
    [Theory]
    [InlineData("Upfront cost exceeds account balance", "insufficient-funds")]
    [InlineData("InsufficientFunds", "insufficient-funds")]
    [InlineData("Gas price below configured minimum gas price", "fee-too-low")]
    [InlineData("Gas price below current base fee", "fee-too-low")]
    [InlineData("priority fee below minimum", "fee-too-low")]
    [InlineData("underpriced", "fee-too-low")]
    [InlineData("could not replace existing tx", "replacement-underpriced")]
    [InlineData("Transaction fee cap exceeded", "fee-too-high")]
    [InlineData("Transaction gas limit cap exceeded", "bad-gas-limit")]
    [InlineData("exceeds max transaction gas limit", "bad-gas-limit")]
    [InlineData("Intrinsic gas exceeds gas limit", "bad-gas-limit")]
    [InlineData("delegation nonce gap", "nonce-gap")]
    [InlineData("Nonce too high", "nonce-gap")]
    [InlineData("Known transaction", null)]
    public void EachClientsWordsAreUnderstood(string words, string? code) => Assert.Equal(code, Refusals.Read(Error(words)).Refusal?.Code);

    [Theory]
    [InlineData("Nonce too low")]
    [InlineData("unknown transaction type")]
    public void OtherWordsLeaveTheOutcomeOpen(string words) =>
        Assert.Contains(words, Assert.Throws<EndpointException>(() => Refusals.Read(Error(words))).Message);

    private static RpcException Error(string words) => new("eth_sendRawTransaction", -32000, words, default);
}
