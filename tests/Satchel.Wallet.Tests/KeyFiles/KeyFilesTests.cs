using System.Text;
using CsCheck;
using static Satchel.Wallet.Tests.Shelf;

namespace Satchel.Wallet.Tests;

public sealed class KeyFilesTests
{
    // The Bitcoin wiki's example of Wallet Import Format.
    private const string Key = "0c28fca386c7a227600b2fe50b7cae11ec86d3bf1fbe471be89827e19d72aa1d";
    private const string Wif = "5HueCGU8rMjxEXxiPuD5BDku4MkFqeZyd4dZ1jvhTVqvbTLvyTJ";

    private static readonly byte[][] Starts =
    [
        [],
        [0xFF, 0xFE],
        [0xEF, 0xBB, 0xBF],
        [0x41, 0, 0x42, 0],
        [0x7B],
    ];

    [Theory]
    [InlineData(Key)]
    [InlineData("\uFEFF 0x" + Key + "\r\n")]
    [InlineData("\"0X0C28FCA386C7A227600B2FE50B7CAE11EC86D3BF1FBE471BE89827E19D72AA1D\"")]
    [InlineData("0c28fca386c7a227600b2fe50b7cae11ec86d3bf1fbe471be89827e19d72\naa1d\n")]
    public void AHexKeyTakesItsChainFromTheNamedNetwork(string text)
    {
        Assert.Equal((Key, "sepolia"), Read(Encoding.UTF8.GetBytes(text), "sepolia"));
        Assert.Equal((Key, "solana"), Read(Encoding.Unicode.GetBytes(text), "solana"));
        Assert.Contains("-n", Refused("no-network", () => Read(Encoding.UTF8.GetBytes(text), null)));
    }

    [Fact]
    public void AFileImpliesItsNetworkAndMayBeUsedOnAnotherOfItsChain()
    {
        Assert.Equal((Key, "bitcoin"), Read(Encoding.UTF8.GetBytes(Wif), null));
        Assert.Equal((Key, "bitcoin-regtest"), Read(Encoding.UTF8.GetBytes(Wif), "bitcoin-regtest"));
        Assert.Equal((Key, "groat"), Read(Convert.FromHexString(Key), null));
    }

    [Fact]
    public void ATestKeyIsNotTakenForRealMoney()
    {
        var wif = $"{new NBitcoin.Key(Convert.FromHexString(Key)).GetWif(NBitcoin.Network.RegTest)}";
        Refused("wrong-network", () => Read(Encoding.UTF8.GetBytes(wif), "bitcoin"));
    }

    [Theory]
    [InlineData(Wif, "ethereum", "wrong-chain")]
    [InlineData(Words, null, "phrase-not-key")]
    [InlineData("test test test test test test test test test test test jnuk", null, "phrase-not-key")]
    [InlineData("0c28fca386c7a227600b2fe50b7cae11", "groat", "bad-key")]
    [InlineData("correct horse battery staple 12\n", null, "ambiguous-key")]
    [InlineData("corr\u00E9ct horse battery staple 1\n", "groat", "ambiguous-key")]
    [InlineData(FirstAddress, "ethereum", "bad-key")]
    [InlineData(Key + "\n" + Key, "ethereum", "bad-key")]
    [InlineData("ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff", "ethereum", "bad-key")]
    [InlineData("{\"secret_key\": \"" + Key, null, "unknown-key-format")]
    [InlineData("PRIVATE_KEY=" + Key, "ethereum", "unknown-key-format")]
    [InlineData("", null, "unknown-key-format")]
    public void WhatIsNotClearlyAKeyIsRefusedWithoutBeingRepeated(string text, string? network, string code)
    {
        var message = Refused(code, () => Read(Encoding.UTF8.GetBytes(text), network));
        Assert.All([Key[..8], Wif[..8], "test test", "horse"], secret => Assert.DoesNotContain(secret, message));
    }

    [Fact]
    public void AnyRandom32BytesAreASeedWhateverTheyStartWith() =>
        Gen.Select(Gen.Int[0, Starts.Length - 1].Select(index => Starts[index]), Gen.Byte.Array[32])
            .Select((start, rest) => start.Concat(rest).Take(32).ToArray())
            .ForAll(seed => Assert.Equal((Hex.Encode(seed), "groat"), Read(seed, null)));

    [Fact]
    public void NoDamageCrashesTheReader() =>
        Seeded
            .Mutations([.. new[] { Key, Wif, Words }.Select(Encoding.UTF8.GetBytes)])
            .NeverCrashes(bytes => Assert.Equal(Key, Read(bytes, null).Key), count: 500);

    private static (string Key, string Network) Read(byte[] content, string? network)
    {
        using var key = KeyFiles.Read(Secret.Copy(content), network is null ? null : On(network), Unasked);
        return (Hex.Encode(key.Key.Bytes), key.Network.Name);
    }
}
