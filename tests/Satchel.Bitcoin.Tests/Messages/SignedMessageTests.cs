using System.Text;
using System.Text.Json;
using Satchel.Keys;

namespace Satchel.Bitcoin.Tests;

public class SignedMessageTests
{
    private static readonly BitcoinChain Chain = new();
    private static readonly Network Main = Chain.Networks[0];
    private static readonly byte[] Key = [.. Enumerable.Repeat((byte)7, 32)];

    // Long enough for a length of three bytes.
    private static readonly string Message = "Grüße " + new string('x', 300);
    private static readonly byte[] Bytes = Encoding.UTF8.GetBytes(Message);

    [Theory]
    [InlineData("legacy", "p2pkh", false)]
    [InlineData("legacy", "p2pkh", true)]
    [InlineData("nested", "p2wpkh-p2sh", true)]
    [InlineData("segwit", "p2wpkh", true)]
    public async Task ElectrumAndSatchelAcceptEachOthersSignatures(string scheme, string type, bool compressed)
    {
        using var folder = new TempFolder();
        async Task<string> Electrum(params string[] arguments) =>
            (await Child.RunAsync(Peers.OnPath("electrum"), [.. arguments, "--offline", "-D", folder.Path])).Exits(0).Output.Trim();

        var (address, ours) = Sign(Main, scheme, compressed);
        await Electrum("restore", $"{type}:{Base58Check.Encode(compressed ? [128, .. Key, 1] : [128, .. Key])}");
        var theirs = await Electrum("signmessage", address.Text, Message);
        Assert.Equal("true", await Electrum("verifymessage", address.Text, ours, Message));
        Assert.True(SignedMessage.Verify(Main, address, Bytes, theirs));
        Assert.False(SignedMessage.Verify(Main, address, "another"u8, theirs));
    }

    [Fact]
    public async Task LitecoindMakesTheSameSignatureAndAcceptsOurs()
    {
        using var node = await Litecoind.StartAsync();
        var (address, ours) = Sign(Chain.Networks.Single(network => network.Name == "litecoin-regtest"), "legacy");
        Assert.True((await node.CallAsync("verifymessage", address.Text, ours, Message)).GetBoolean());
        Assert.Equal(ours, (await node.CallAsync("signmessagewithprivkey", Base58Check.Encode([239, .. Key, 1]), Message)).GetString());
    }

    [Theory]
    [InlineData("nested", 4, true)]
    [InlineData("segwit", 8, true)]
    [InlineData("segwit", 4, false)]
    [InlineData("legacy", 8, false)]
    public void ABip137HeaderFitsOneKindOfAddress(string scheme, byte shift, bool valid)
    {
        var (address, signature) = Sign(Main, scheme);
        var bytes = Convert.FromBase64String(signature);
        bytes[0] += shift;
        Assert.Equal(valid, SignedMessage.Verify(Main, address, Bytes, Convert.ToBase64String(bytes)));
    }

    [Fact]
    public void TheSimpleVectorsVerify() =>
        Assert.All(Cases("simple", 8), row =>
            Assert.All(row.Items("bip322_signatures"), signature => Assert.True(Verify(row, signature.GetString()!)))
        );

    [Fact]
    public void SigningGivesTheVectorsSignature()
    {
        var row = Cases("simple", 8)[1];
        using var wif = Base58Check.TryDecode(row.Items("private_keys")[0].GetString(), 34)!;
        using var keys = new SingleKey(Curve.Secp256k1, Secret.Copy(wif.Bytes[1..33]));
        Assert.Contains(
            Bip322.Sign(Main, AccountOf(Main, "segwit", Secp256k1.PublicKey(wif.Bytes[1..33])), keys, "Hello World"u8),
            row.Items("bip322_signatures").Select(signature => signature.GetString())
        );
    }

    [Fact]
    public void TaprootSignsByBip322()
    {
        var (address, signature) = Sign(Main, "taproot");
        Assert.StartsWith("smp", signature);
        Assert.True(SignedMessage.Verify(Main, address, Bytes, signature));
    }

    [Fact]
    public void NoErrorVectorVerifies() => Assert.All(Cases("error", 36), row =>
        {
            var signature = row.Text("signature");
            var isFull = signature.StartsWith("ful", StringComparison.Ordinal);
            if (!isFull && row.Text("error_substr") == "invalid signature")
            {
                Assert.False(Verify(row, signature));
                return;
            }

            Assert.Equal(isFull ? "unsupported" : "bad-signature", Assert.Throws<SatchelException>(() => Verify(row, signature)).Code);
        });

    [Theory]
    [InlineData("full", "full variant")]
    [InlineData("proof_of_funds", "proof of funds variant")]
    public void TheVectorsOfOtherVariantsAreRefusedByName(string group, string name)
    {
        var row = Vectors.Json("bitcoin/bip322_generated.json").Items(group)[0];
        Assert.Contains(name, Assert.Throws<SatchelException>(() => Verify(row, row.Items("bip322_signatures")[0].GetString()!)).Message);
    }

    [Theory]
    [InlineData("p2wpkh")]
    [InlineData("p2wsh")]
    [InlineData("p2tr")]
    public void ADamagedWitnessNeverVerifies(string kind)
    {
        var address = MadeUpBitcoin.Lock(kind).GetDestinationAddress(NBitcoin.Network.Main)!;
        var psbt = address.CreateBIP322PSBT(Message);
        var good = MadeUpBitcoin.Sign(psbt.GetGlobalTransaction(), psbt.Inputs[0].NonWitnessUtxo!).Inputs[0].WitScript.ToBytes();
        Assert.True(Verifies(good));
        Seeded.Mutations(good).NeverCrashes(bytes => Assert.Equal(bytes.SequenceEqual(good), Verifies(bytes)), count: 400);

        bool Verifies(byte[] witness) => SignedMessage.Verify(Main, new($"{address}"), Bytes, "smp" + Convert.ToBase64String(witness));
    }

    private static List<JsonElement> Cases(string group, int count)
    {
        List<JsonElement> rows =
        [
            .. Vectors.Json("bitcoin/bip322_basic.json").Items(group),
            .. Vectors.Json("bitcoin/bip322_generated.json").Items(group),
        ];
        Assert.Equal(count, rows.Count);
        return rows;
    }

    private static bool Verify(JsonElement row, string signature) =>
        SignedMessage.Verify(Main, new Address(row.Text("address")), Encoding.UTF8.GetBytes(row.Text("message")), signature);

    private static Account AccountOf(Network network, string name, byte[] publicKey)
    {
        var scheme = Chain.SchemesOf(network).Single(scheme => scheme.Name == name);
        return new Account(Chain.ToAddress(network, scheme, publicKey), publicKey, scheme, 0, null);
    }

    private static (Address Address, string Signature) Sign(Network network, string scheme, bool compressed = true)
    {
        using var keys = new SingleKey(Curve.Secp256k1, Secret.Copy(Key));
        var account = AccountOf(network, scheme, Secp256k1.PublicKey(Key, compressed));
        return (account.Address, SignedMessage.Sign(network, account, keys, Bytes));
    }
}
