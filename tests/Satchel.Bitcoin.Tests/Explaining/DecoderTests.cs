using System.Text;
using CsCheck;
using NBitcoin;
using static Satchel.Testing.MadeUpBitcoin;

namespace Satchel.Bitcoin.Tests;

public class DecoderTests
{
    private static readonly BitcoinChain Chain = new();

    [Theory]
    [InlineData(702861, "000000000000000000000c835b2adcaedc20fdf6ee440009c249452c726dafae", "2500")]
    [InlineData(739990, "000000000000000000056aa302bd92a1da4d6c996eee77ee790490c2d50c626e", "645")]
    public void ARealBlockPassesItsChecksUntilAByteChanges(int height, string id, string count)
    {
        var raw = Convert.FromHexString(File.ReadAllText(Vectors.PathOf($"bitcoin/blocks/mainnet_{height}.hex")).Trim());
        var block = Whole(Read("block", raw), raw.Length);
        Assert.Equal((id, count, 0), (block.Id, block.ValueOf("transaction count"), block.Warnings.Count));
        Assert.Equal("valid", Whole(Read("header", raw[..80]), 80).ValueOf("proof of work"));
        raw[76]++;
        raw[^1]++;
        var changed = Read("block", raw)!;
        Assert.Equal(
            ("invalid", "differs", 2),
            (changed.ValueOf("proof of work"), changed.ValueOf("Merkle check"), changed.Warnings.Count)
        );
    }

    [Fact]
    public void ValidPsbtsAreCoveredAndHaveNBitcoinsFee()
    {
        var valid = Psbts("valid");
        Assert.Equal(10, valid.Length);
        Assert.All(valid, raw => Whole(Read("psbt", raw), raw.Length));
        Assert.All(valid[..8], raw =>
            Assert.Equal(
                PsbtFile.Read(raw).TryGetFee(out var fee) ? $"{new Amount(fee.Satoshi, Chain.Networks[0].Coin)}" : "unknown",
                Read("psbt", raw)!.ValueOf("fee")
            )
        );
    }

    [Fact]
    public void InvalidPsbtsHaveAFault() => Assert.All(Psbts("invalid"), raw => Assert.NotNull(Read("psbt", raw, insisted: true)!.Fault));

    [Fact]
    public void CoresAddressesGiveTheirScripts() => Assert.All(Addresses(), row =>
        {
            var address = Read("address", Encoding.UTF8.GetBytes(row.Text))!;
            Whole(address, address.Bytes?.Length ?? row.Text.Length);
            Assert.EndsWith($" {row.Script}.", address.Fields[^1].Note);
        });

    [Theory]
    [InlineData("1LY75mCpuD3xPfLLFwbWccBNoQQY4VBeQk")]
    [InlineData("bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t5")]
    public void ABadChecksumIsAFault(string text) =>
        Assert.Contains("checksum", Read("address", Encoding.UTF8.GetBytes(text))!.Fault!.Reason);

    [Fact]
    public void APrivateKeyIsMaskedUnlessAskedFor() => Assert.All(Keys(), pair =>
        {
            var key = Hex.Encode(ExtKey.Parse(Encoding.UTF8.GetString(pair.Private), NBitcoin.Network.Main).PrivateKey.ToBytes());
            var (secret, open) = (Whole(Read("extended-key", pair.Private), 82), Whole(Read("extended-key", pair.Public), 82));
            Assert.Equal((true, false, false, true), (secret.IsSecret, secret.Bytes.HasValue, open.IsSecret, open.Bytes.HasValue));
            Assert.DoesNotContain(key, string.Concat(secret.Fields));
            Assert.Equal(open.ValueOf("fingerprint"), secret.ValueOf("fingerprint"));
            Assert.Equal("00" + key, Read("extended-key", pair.Private, show: true)!.ValueOf("private key"));
        });

    [Fact]
    public void InvalidExtendedKeysHaveAFault() =>
        Assert.All(Vectors.Json("bitcoin/bip32.json").Items("invalid"), row =>
            Assert.NotNull(Read("extended-key", Encoding.UTF8.GetBytes(row.Text("key")), insisted: true)!.Fault)
        );

    [Fact]
    public void ACutTransactionShowsWhatWasRead()
    {
        var cut = Read("transaction", NBitcoin.Network.TestNet.GetGenesis().ToBytes()[81..^2])!;
        Assert.Equal(["version", "inputs", "outputs"], cut.Fields.Select(field => field.Name));
        Assert.Equal(new Fault(200, "The bytes end inside the locktime."), cut.Fault);
    }

    [Theory]
    [InlineData("address")]
    [InlineData("extended-key")]
    [InlineData("transaction")]
    [InlineData("psbt")]
    [InlineData("header")]
    [InlineData("block")]
    [InlineData("script")]
    public void MutationsAreCoveredOrHaveAFault(string kind) =>
        Seeded
            .Mutations(
                kind switch
                {
                    "address" => [.. Locks().Select(AddressOf).OfType<string>().Select(Encoding.UTF8.GetBytes)],
                    "extended-key" => [.. Keys().SelectMany(pair => new[] { pair.Private, pair.Public })],
                    "transaction" => Transactions(),
                    "psbt" => [Psbt().ToBytes(), Psbt(0).ToBytes(), Psbt(0, 1).Finalize().ToBytes()],
                    "script" => [.. Locks().Select(script => script.ToBytes())],
                    "header" => [.. Blocks().Select(block => block[..80])],
                    _ => Blocks(),
                }
            )
            .Where(raw => raw.Length > 0 || kind != "script")
            .ForAll(
                raw =>
                {
                    var explanation = Read(kind, raw, insisted: true)!;
                    var length = kind == "extended-key" ? 82 : explanation.Bytes?.Length ?? raw.Length;
                    if (explanation.Fault is { } fault)
                    {
                        Assert.InRange(fault.Offset, explanation.Fields.Sum(field => field.Length), length);
                    }
                    else
                    {
                        explanation.Covers(length);
                    }
                },
                count: 1500
            );

    private static Explanation? Read(string kind, byte[] bytes, bool insisted = false, bool show = false)
    {
        var text = kind is "address" or "extended-key" ? Encoding.UTF8.GetString(bytes) : null;
        var specimen = new Specimen(text, bytes, text is null ? SpecimenForm.Raw : SpecimenForm.Text, null);
        return ((IExplainingChain)Chain)
            .Decoders.Single(reader => reader.Kind == $"bitcoin-{kind}")
            .Read(specimen with { IsInsisted = insisted, ShowSecrets = show });
    }

    private static Explanation Whole(Explanation? explanation, int length)
    {
        Assert.NotNull(explanation);
        Assert.Null(explanation.Fault);
        explanation.Covers(length);
        return explanation;
    }

    private static byte[][] Psbts(string group) =>
        [.. Vectors.Json("bitcoin/bip174.json").Items(group).Select(row => Convert.FromHexString(row.Text("hex")))];

    private static IEnumerable<(byte[] Private, byte[] Public)> Keys() =>
        from path in (string[])["m", "0'", "0'/1", "84'/0'/0'", "2147483647'/1/2147483646'/2/1000000000"]
        let key = AbandonWallet.At(path).GetWif(NBitcoin.Network.Main)
        select (Encoding.UTF8.GetBytes($"{key}"), Encoding.UTF8.GetBytes($"{key.Neuter()}"));

    private static byte[][] Blocks() => [NBitcoin.Network.TestNet.GetGenesis().ToBytes(), Block(2).ToBytes(), Block(8).ToBytes()];

    private static IEnumerable<Script> Locks() => Kinds.Select(Lock);

    private static string? AddressOf(Script script, int index) =>
        script.GetDestinationAddress(index % 2 == 0 ? NBitcoin.Network.Main : NBitcoin.Network.TestNet)?.ToString();

    private static IEnumerable<(string Text, string Script)> Addresses() =>
        Vectors
            .Json("bitcoin/core/key_io_valid.json")
            .EnumerateArray()
            .Where(row => !row[2].GetProperty("isPrivkey").GetBoolean())
            .Select(row => (row[0].GetString()!, row[1].GetString()!));
}
