using System.Text;
using CsCheck;

namespace Satchel.Solana.Tests;

public class KeyFormatTests
{
    private static readonly SolanaChain Chain = new();
    private static readonly byte[] Key = [.. Enumerable.Range(200, 32).Select(value => (byte)value)];

    [Fact]
    public async Task FilesAreThoseOfWeb3Js()
    {
        var cases = Gen
            .Byte.Array[16]
            .Take(3)
            .Select(bytes => new
            {
                entropy = Hex.Encode(bytes),
                language = "english",
                passphrase = "",
                index = 1,
            });
        var accounts = (await Peers.OracleAsync("keys", cases))
            .EnumerateArray()
            .SelectMany(wallet => wallet.Items("accounts"))
            .Where(account => account.Text("network") == "solana")
            .ToList();
        Assert.Equal(12, accounts.Count);
        foreach (var account in accounts)
        {
            Assert.All(Chain.KeyFormats, format =>
                Assert.Equal(account.Text("privateKey"), Hex.Encode(Read(format.Name, account.Text(format.Name))!))
            );
            Assert.All(Chain.KeyFormats, format =>
                Assert.Equal(account.Text(format.Name), Write(format.Name, Convert.FromHexString(account.Text("privateKey"))))
            );
        }
    }

    [Theory]
    [InlineData("keypair")]
    [InlineData("base58")]
    public void KeysWithLeadingZerosSurvive(string format) =>
        Gen.Select(Gen.Int[0, 32], Gen.Byte.Array[32])
            .ForAll(
                sample =>
                {
                    Array.Clear(sample.Item2, 0, sample.Item1);
                    Assert.Equal(sample.Item2, Read(format, Write(format, sample.Item2)));
                },
                count: 100
            );

    [Fact]
    public void AKeypairMayBeSpreadOverLines() =>
        Assert.Equal(Key, Read("keypair", "\uFEFF" + Write("keypair", Key).Replace(",", ",\r\n  ").Replace("]", ",\r\n]\r\n")));

    [Theory]
    [InlineData("[200,", "[201,", "second half")]
    [InlineData("[200,", "[456,", "item 1 ")]
    [InlineData("[200,", "[null,", "item 1 ")]
    [InlineData("[200,", "[", "63 numbers")]
    [InlineData("]", "", "cut short")]
    public void ADamagedKeypairIsNamed(string part, string damage, string cause) =>
        Assert.Contains(cause, Refused("bad-key", () => Read("keypair", Write("keypair", Key).Replace(part, damage))));

    [Theory]
    [InlineData("keypair")]
    [InlineData("base58")]
    public void NoDamagedFileBecomesAnotherKey(string format) =>
        Seeded
            .Mutations(Encoding.ASCII.GetBytes(Write(format, Key)))
            .NeverCrashes(bytes => Assert.Equal(Key, Read(format, Encoding.Latin1.GetString(bytes)) ?? Key));

    [Theory]
    [InlineData("{\"version\":3}")]
    [InlineData("[\"abandon\",\"about\"]")]
    [InlineData("9eb2ee61393aeeec31719e256d448c9e41fa64233abf12318f63726e9c417b69")]
    public void OtherFilesAreLeftToOtherFormats(string text) =>
        Assert.All(Chain.KeyFormats, format => Assert.Null(Read(format.Name, text)));

    private static byte[]? Read(string name, string text)
    {
        using var key = Chain.KeyFormats.Single(format => format.Name == name).Read(new KeyFile(Secret.FromText(text)), null!);
        return key?.Key.Bytes.ToArray();
    }

    private static string Write(string name, byte[] bytes)
    {
        using var key = new LoneKey(Secret.Copy(bytes), Chain.Networks[0]);
        return Chain.KeyFormats.Single(format => format.Name == name).Write(key, null!).RevealText().TrimEnd();
    }
}
