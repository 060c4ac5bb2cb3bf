using CsCheck;

namespace Satchel.Ethereum.Tests;

public sealed class TokenTextTests
{
    private static readonly Asset Ether = new EthereumChain().Networks[0].Coin;

    [Theory]
    [InlineData("USDC.e", "USDC.e")]
    [InlineData("1INCH", "1INCH")]
    [InlineData(" eth. ", "token:eth.")]
    [InlineData("gwei", "token:gwei")]
    [InlineData("\u0415TH", "?TH")]
    [InlineData("000 ETH", "000_ETH")]
    [InlineData("000", "token:000")]
    [InlineData("A\e[2J\nB", "A??2J?B")]
    [InlineData("Visit example.com to claim your prize", "Visit_example.com_to")]
    [InlineData(null, "TOKEN")]
    public void ASymbolCannotPassForSomethingElse(string? claimed, string shown) => Assert.Equal(shown, TokenSymbol.Tame(claimed, Ether));

    [Fact]
    public void AnyAnswerToSymbolGivesOneShortWord()
    {
        byte[] text = [.. Word.Of(32), .. Word.Of(3), .. "USD"u8, .. new byte[29]];
        Assert.Equal("USD", TokenReader.TextIn(text));
        Seeded
            .Mutations(text, text[64..])
            .ForAll(output => Assert.Matches("^[!-~]{1,26}$", TokenSymbol.Tame(TokenReader.TextIn(output), Ether)));
    }

    [Fact]
    public void OnlyTheExactBytesOfATransferAreReadAsOne()
    {
        var token = EthereumAddress.Parse(Anvil.FirstAddress);
        var data = new TransferCall(token, token, 1234).Data;
        Assert.Null(TransferCall.In(token, 1, data));
        Assert.Equal(1234, TransferCall.In(token, 0, data)!.Units);
        Seeded
            .Mutations(data)
            .Where(bytes => TransferCall.In(token, 0, bytes) is not null)
            .ForAll(bytes => Assert.Equal(bytes, TransferCall.In(token, 0, bytes)!.Data), count: 100);
    }
}
