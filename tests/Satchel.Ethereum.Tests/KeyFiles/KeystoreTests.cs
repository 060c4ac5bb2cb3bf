using System.Text;
using System.Text.Json.Nodes;

namespace Satchel.Ethereum.Tests;

public sealed class KeystoreTests
{
    private const string Key = "9eb2ee60393aeeec31709e256d448c9e40fa64233abf12318f63726e9c417b69";

    private static readonly Network Main = new EthereumChain().Networks[0];
    private static readonly KeystoreFormat Format = new(Main);
    private static readonly Lazy<Task<string>> Quick = new(() => FromEthersAsync("pw"));

    [Fact]
    public void EveryVectorOpens()
    {
        var vectors = Vectors.Json("ethereum/keystore.json").EnumerateObject().Select(vector => vector.Value).ToList();
        Assert.Equal(5, vectors.Count);
        Assert.All(vectors, vector =>
            Assert.Equal(vector.Text("priv"), Read(vector.GetProperty("json").GetRawText(), vector.Text("password")))
        );
    }

    [Fact]
    public async Task TheCapitalCryptoOfEthersOpensWithItsPasswordOnly()
    {
        var keystore = await Quick.Value;
        Assert.Contains("\"Crypto\"", keystore);
        Assert.Equal(Key, Read(keystore, "pw"));
        Refused("wrong-password", () => Read(keystore, "pW"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task APasswordOpensWhetherItWasHashedRawOrAsNfkc(bool raw) =>
        Assert.Equal(Key, Read(await FromEthersAsync("cafe\u0301 \uFB01n", raw), "cafe\u0301 \uFB01n"));

    [Fact]
    public async Task CastAndEthersOpenWhatIsWrittenUnderANonAsciiPassword()
    {
        const string Password = "p\u00E4ssw\u00F6rd \u5BC6\u7801";
        using var folder = new TempFolder();
        var keystore = Write(Password);
        var path = folder.Write("key.json", keystore);
        Assert.Equal("0x" + Key, await Peers.CastAsync("wallet", "private-key", "--keystore", path, "--password", Password));
        Assert.Equal("0x" + Key, (await Peers.OracleAsync("keystore", new { keystore, password = Password })).Text("key"));
    }

    [Theory]
    [InlineData("", "empty-password")]
    [InlineData("cafe\u0301", "unportable-password")]
    public void APasswordThatWouldNotServeIsRefused(string password, string code) => Refused(code, () => Write(password));

    [Theory]
    [InlineData("address", "\"0000000000000000000000000000000000000001\"", "bad-key")]
    [InlineData("Crypto.cipherparams.iv", "\"00000000000000000000000000000000\"", "bad-key")]
    [InlineData("Crypto.cipher", "\"aes-128-cbc\"", "bad-key")]
    [InlineData("Crypto.kdfparams.n", "15", "bad-key")]
    [InlineData("Crypto.kdfparams.r", "0", "bad-key")]
    [InlineData("Crypto.kdfparams.dklen", "16", "bad-key")]
    [InlineData("Crypto.kdfparams.n", "2097152", "keystore-too-costly")]
    [InlineData("Crypto.kdfparams.n", "4611686018427387904", "keystore-too-costly")]
    [InlineData("Crypto.kdfparams.p", "1000000", "keystore-too-costly")]
    [InlineData("crypto", "{}", "bad-key")]
    [InlineData("version", "4", "unsupported-keystore")]
    public async Task AChangedFieldIsRefused(string field, string value, string code)
    {
        var keystore = JsonNode.Parse(await Quick.Value)!;
        var names = field.Split('.');
        names[..^1].Aggregate(keystore, (node, name) => node[name]!)[names[^1]] = JsonNode.Parse(value);
        Refused(code, () => Read(keystore.ToJsonString(), "pw"));
    }

    [Fact]
    public void TooManyRoundsAreRefused() => Refused("keystore-too-costly", () => Read(MadeUpKeystore.WithRounds(2_000_000_000), "pw"));

    [Fact]
    public async Task ADamagedKeystoreNeverGivesAnotherKey()
    {
        var keystore = await Quick.Value;
        Seeded.Mutations(Encoding.UTF8.GetBytes(keystore)).NeverCrashes(bytes => Assert.Contains(Read(bytes, "pw"), new[] { Key, null }));
        Assert.Null(Read("{\"crypto\":{\"\\ud800\":1},\"version\":3}", "pw"));
    }

    private static async Task<string> FromEthersAsync(string password, bool raw = false) =>
        (
            await Peers.OracleAsync(
                "keystore",
                new
                {
                    key = "0x" + Key,
                    password,
                    raw,
                }
            )
        ).Text("keystore");

    private static string? Read(string keystore, string password) => Read(Encoding.UTF8.GetBytes(keystore), password);

    private static string? Read(byte[] keystore, string password)
    {
        using var key = Format.Read(new KeyFile(Secret.Copy(keystore)), () => Secret.FromText(password));
        return key is null ? null : Hex.Encode(key.Key.Bytes);
    }

    private static string Write(string password) =>
        Format.Write(new LoneKey(Secret.Copy(Convert.FromHexString(Key)), Main), () => Secret.FromText(password)).RevealText();
}
