using System.Text;
using CsCheck;
using NBitcoin;

namespace Satchel.Bitcoin.Tests;

public sealed class ElectrumParsingTests
{
    private const string Id = "acc3758bd2a26f869fcc67d48ff30b96464d476bca82c1cd6656e7d506816412";

    [Fact]
    public void AScriptsHashIsTheSpecificationsExample() =>
        Assert.Equal(
            "8b01df4e368ea28f8dc0423bcf7a4923e3a12d307c875e47a0cfbf90b5c39161",
            ElectrumServer.HashOf(BitcoinAddress.Create("1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa", NBitcoin.Network.Main).ScriptPubKey)
        );

    [Theory]
    [InlineData("1e-05", 1000L)]
    [InlineData("1.0070000000000001e-05", 1007L)]
    [InlineData("0.000001", 100L)]
    [InlineData("-1", null)]
    [InlineData("-1.0", null)]
    public void ARateIsReadFromADouble(string json, long? rate) => Assert.Equal(rate, ElectrumReplies.RateOf(Json(json)));

    [Theory]
    [InlineData("-2")]
    [InlineData("10.1")]
    [InlineData("1e400")]
    [InlineData("\"0.0001\"")]
    public void AnImpossibleRateIsRefused(string json) => Refused("bad-reply", () => ElectrumReplies.RateOf(Json(json)));

    [Fact]
    public void ATransactionListedTwiceIsInItsBlock() =>
        Assert.Equal(
            [new ElectrumEntry(Id, 7)],
            ElectrumReplies.HistoryOf(Json($$"""[{"tx_hash":"{{Id}}","height":-1},{"tx_hash":"{{Id}}","height":7}]"""))
        );

    [Theory]
    [InlineData("""{"id":7,"error":{"code":-101,"message":"excessive resource usage"}}""", "rate-limited")]
    [InlineData("""{"id":7,"error":{"code":-32603,"message":"unavailable index"}}""", "server-error")]
    [InlineData("""{"id":7,"error":{"code":-32600,"message":"response too large (over 1,000,000 bytes"}}""", "reply-too-large")]
    [InlineData("""{"id":null,"error":{"code":-32700,"message":"parse error"}}""", "node-error")]
    [InlineData("""{"id":6,"result":1}""", "bad-reply")]
    [InlineData("""{"id":7}""", "bad-reply")]
    [InlineData("""[{"id":7,"result":1},{"id":7,"result":2}]""", "bad-reply")]
    [InlineData("[]", "bad-reply")]
    [InlineData("HTTP/1.1 400 Bad Request", "bad-reply")]
    public void WhatSaysNothingOfTheQuestionIsNoAnswer(string line, string code) =>
        Refused(code, () => ElectrumMessage.Read(Encoding.UTF8.GetBytes(line), "method", 7, 1));

    [Fact]
    public async Task ALineAndAHistoryHaveLimits()
    {
        using var socket = new ElectrumSocket(Endpoint.Parse("electrum+tcp://127.0.0.1:1"), new MemoryStream(new byte[(64 << 20) + 1]));
        await RefusedAsync("reply-too-large", () => socket.ReadLineAsync(Ct));
        Refused("history-too-long", () => ElectrumReplies.HistoryOf(Json($"[{string.Join(',', new int[100_001])}]")));
    }

    [Fact]
    public void NoDamagedReplyCrashes()
    {
        var header = NBitcoin.Network.Main.GetGenesis().Header.ToBytes();
        Survives("""["electrs/0.11.0","1.4"]""", reply => ElectrumReplies.VersionOf(reply));
        Survives($$"""{"height":5,"hex":"{{Hex.Encode(header)}}"}""", reply => ElectrumReplies.TipOf(reply));
        Survives($$"""[{"tx_hash":"{{Id}}","height":200004}]""", reply => ElectrumReplies.HistoryOf(reply));
        Survives($$"""{"pos":2,"merkle":["{{Id}}","{{Id}}"]}""", reply => ElectrumReplies.MerkleRootOf(reply, uint256.One));
        Survives("1.0079e-05", reply => ElectrumReplies.RateOf(reply));

        static void Survives(string result, Action<Reply> read) =>
            Seeded
                .Mutations(Encoding.UTF8.GetBytes($$$"""[{"id":0,"result":{{{result}}}},{"id":1,"error":{"code":1,"message":"no"}}]"""))
                .NeverCrashes(
                    line => ElectrumMessage.Read(line, "method", 0, 2)?.Take(1).ToList().ForEach(answer => read(answer.Value)),
                    600
                );
    }

    [Fact]
    public void NoDamagedPinOrUrlCrashes()
    {
        Seeded
            .Mutations(Encoding.UTF8.GetBytes($$"""{"version":1,"server":"node.test:50002","sha256":"{{Id}}"}"""))
            .NeverCrashes(file => Assert.Matches("^[0-9a-f]{64}$", CertificatePin.Parse(file, "pin")), 600);
        Seeded
            .Mutations(Encoding.UTF8.GetBytes($"electrum+ssl://node.test:50002?fingerprint={Id}"), "electrum+tcp://[::1]:50001"u8.ToArray())
            .NeverCrashes(url => Assert.NotEmpty(Endpoint.Parse(Encoding.Latin1.GetString(url)).Uri.IdnHost));
        Refused("newer-format", () => CertificatePin.Parse("""{"version":2}"""u8.ToArray(), "pin"));
    }

    [Theory]
    [InlineData("electrum+ssl://node.test")]
    [InlineData("electrum+https://node.test:50002")]
    [InlineData("electrum+ssl://me:secret@node.test:50002")]
    [InlineData("electrum+ssl://node.test:50002/path")]
    [InlineData("electrum+ssl://node.test:50002?fingerprint=")]
    [InlineData("electrum+ssl://node.test:50002?fingerprnt=" + Id)]
    [InlineData("electrum+ssl://node.test:50002#" + Id)]
    [InlineData("electrum+tcp://node.test:50001?fingerprint=" + Id)]
    [InlineData("ssl://node.test:50002")]
    public void AUrlThatWouldNotDoWhatItSaysIsRefused(string url) => Refused("bad-url", () => Endpoint.Parse(url));

    [Theory]
    [InlineData("localhost", true)]
    [InlineData("[::1]", true)]
    [InlineData("node.onion", false)]
    public void AFingerprintIsNoPartOfTheServersName(string host, bool isLoopback)
    {
        var endpoint = Endpoint.Parse($"electrum+ssl://{host}:50002?fingerprint={Id}");
        Assert.Equal(
            ($"electrum+ssl://{host}:50002", Id, isLoopback),
            (endpoint.ToString(), endpoint.Fingerprint, endpoint.Uri.IsLoopback)
        );
    }

    private static Reply Json(string text) => Reply.TryParse(Encoding.UTF8.GetBytes(text), "result")!.Value;
}
