using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Satchel.Groat.Node;
using Satchel.Wallet;
using Satchel.Wire;

namespace Satchel.Cli.Tests;

public sealed class PeerTests : IDisposable
{
    private static readonly Framing Mainnet = new([0xf9, 0xbe, 0xb4, 0xd9], _ => 0);

    private readonly User _user = new();

    public void Dispose() => _user.Dispose();

    [Fact]
    public async Task LitecoindAnswersEachRequestAndTheCaptureIsExplained()
    {
        using var node = await Litecoind.StartAsync();
        var hashes = await node.MineAsync(3);
        var missing = new string('a', 62) + "01";
        var seen = await WatchAsync(
            $"127.0.0.1:{node.PeerPort}",
            "litecoin-regtest",
            "getaddr",
            "getheaders",
            $"getdata block {hashes[1]}",
            $"getdata tx {missing}"
        );

        Assert.Contains((await node.CallAsync("getnetworkinfo")).Text("subversion"), Received(seen, "version"));
        Assert.All(hashes.EnumerateArray(), hash => Assert.Contains($"{hash}", Received(seen, "headers")));
        Assert.Contains($"\"id\":\"{hashes[1]}\"", Received(seen, "block"));
        Assert.Contains(missing, Received(seen, "notfound"));
        CheckCapture("bitcoin", seen);
    }

    [Fact]
    public async Task AGroatNodeAnswersEachRequestAndTheCaptureIsExplained()
    {
        var genesis = EmbeddedGroat.NewGenesis(TimeProvider.System);
        var options = new NodeOptions(_user.Files["node"]) { Genesis = genesis };
        await using var node = await RunningNode.StartAsync(options, Ct);
        var seen = await WatchAsync($"{node.Peers.Listening}", "groat", "getheaders", $"getdata tx {new string('a', 64)}");

        Assert.Contains($"{genesis.Hash}", Received(seen, "version"));
        Assert.Contains($"{genesis.Hash}", Received(seen, "tip"));
        Assert.Contains("0 headers", Received(seen, "headers"));
        Assert.Contains("0 payments", Received(seen, "payments"));
        CheckCapture("groat", seen);
    }

    [Theory]
    [InlineData("0a03cf40" + "76657261636b000000000000" + "00000000" + "5df6e0e2", "wrong-magic", "bitcoin-signet")]
    [InlineData("c7d2d401" + "76657261636b000000000000" + "00000000" + "5df6e0e2", "wrong-magic", "-n groat")]
    [InlineData("f9beb4d9" + "76657261636b000000000000" + "00000000" + "5df6e0e3", "bad-checksum", "verack")]
    [InlineData("f9beb4d9" + "76657261636b000000000000" + "01093d00" + "5df6e0e2", "oversized-frame", "4,000,001")]
    [InlineData("", "peer-closed", "handshake")]
    public async Task ABadFrameEndsTheSession(string frame, string code, string words)
    {
        var outcome = await AgainstAsync(Convert.FromHexString(frame), "--json");
        Assert.Equal(code, JsonElement.Parse(outcome.Exits(1).Error).GetProperty("error").Text("code"));
        Assert.Contains(words, outcome.Error);
    }

    [Fact]
    public async Task APingIsAnsweredAndAUserAgentCannotReachTheTerminal()
    {
        Frame[] frames =
        [
            new("version", [.. new byte[80], 6, .. "\e[2J\nx"u8, 0, 0, 0, 0]),
            new("verack", []),
            new("ping", [1, 2, 3, 4, 5, 6, 7, 8]),
            new("novel", [0xbe, 0xef]),
        ];
        var output = (await AgainstAsync([.. frames.SelectMany(Mainnet.Encode)], "--until", "novel")).Exits(0).Output;
        Assert.DoesNotContain('\e', output);
        Assert.Contains(SafeText.Escape("\e[2J\nx"), output);
        Assert.Contains("sent     The 'pong' message answers the ping with the nonce 0102030405060708", output);
        Assert.Contains("beef", output);
    }

    [Theory]
    [InlineData("addr", "01" + "e215104d" + "0100000000000000" + "00000000000000000000ffff0a000001" + "208d", "address 0", "10.0.0.1:8333")]
    [InlineData("addrv2", "01" + "e215104d" + "fd0904" + "01040a000001" + "208d", "services", "all blocks, witnesses, recent blocks")]
    [InlineData("feefilter", "6400000000000000", "fee rate", "0.1 sat/vB")]
    [InlineData("sendcmpct", "010200000000000000", "version", "2")]
    public void APayloadIsDecoded(string command, string payload, string field, string value)
    {
        var bytes = Mainnet.Encode(new(command, Convert.FromHexString(payload)));
        Assert.Equal(value, Explain("bitcoin", bytes).ValueOf(field));
        Mutate("bitcoin", command, bytes);
    }

    [Theory]
    [InlineData("localhost:18444", "bitcoin-regtest")]
    [InlineData("localhost:9333", "litecoin")]
    [InlineData("localhost:6881", "bitcoin")]
    public void ThePortDecidesTheNetwork(string address, string network) =>
        Assert.Equal(network, PeerTarget.Of(address, null, Chain("bitcoin"), Chains.All).Dialect.Network.Name);

    [Theory]
    [InlineData("127.0.0.2", true)]
    [InlineData("[::1]", true)]
    [InlineData("192.0.2.1", false)]
    [InlineData("localhost.example", false)]
    public void OnlyLoopbackCountsAsLocal(string address, bool local)
    {
        var offline = new Surroundings(new Home(_user.Home), _ => null) { IsOffline = true };
        var peer = HostAndPort.Parse(address, 1);
        Assert.Equal(local ? null : "offline", (Record.Exception(() => offline.Allowed(peer)) as SatchelException)?.Code);
    }

    [Fact]
    public async Task ARecordingReplacesNoFile()
    {
        File.WriteAllText(_user.Files["kept"], "mine");
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        await _user.FailsAsync(2, "file-exists", "btc", "peer", $"{listener.LocalEndpoint}", "--record", _user.Files["kept"]);
        Assert.Equal("mine", File.ReadAllText(_user.Files["kept"]));
    }

    [Fact]
    public async Task OfflineRefusesAHostThatIsNotLoopback()
    {
        // Were the guard to fail, this address could lead only to the test's own listener.
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        await _user.FailsAsync(1, "offline", "btc", "peer", $"0.0.0.0:{((IPEndPoint)listener.LocalEndpoint).Port}");
    }

    [Fact]
    public async Task ThePromptWarnsOfAnUnknownRequestAndQuits()
    {
        using var node = await Litecoind.StartAsync();
        var outcome = await _user.TypeAsync(["dance", "quit"], "btc", "peer", $"127.0.0.1:{node.PeerPort}", "-n", "litecoin-regtest");
        Assert.Contains("cannot send 'dance'", outcome.Exits(0).Error);
    }

    private static IChain Chain(string name) => Chains.All.First(chain => chain.Name == name);

    private static Explanation Explain(string chain, byte[] bytes) =>
        FrameExplanation.ReaderFor(Chain(chain)).Read(new(null, bytes, SpecimenForm.Raw, null) { IsInsisted = true })!;

    private static string Received(JsonElement[] seen, string command) =>
        seen.First(one => one.Text("direction") == "received" && one.Text("command") == command).GetProperty("explanation").GetRawText();

    // The payload is framed afresh, or the checksum would keep every mutation from the decoder.
    private static void Mutate(string chain, string command, byte[] frame) =>
        Seeded
            .Mutations([.. frame[24..], 0], frame)
            .ForAll(
                payload =>
                    CoversOrFaults(
                        chain,
                        new Framing(frame.AsSpan(0, 4), _ => 0).Encode(new(command, payload[..Math.Max(0, payload.Length - 1)]))
                    ),
                count: 200
            );

    private static void CoversOrFaults(string chain, byte[] bytes)
    {
        var explanation = Explain(chain, bytes);
        if (explanation.Fault is { } fault)
        {
            Assert.InRange(fault.Offset, 0, bytes.Length);
            return;
        }

        explanation.Covers(bytes.Length);
    }

    private void CheckCapture(string chain, JsonElement[] seen)
    {
        var bytes = File.ReadAllBytes(_user.Files["capture"]);
        var explanation = Explain(chain, bytes);
        Assert.Null(explanation.Fault);
        explanation.Covers(bytes.Length);
        Assert.Equal(seen.Select(one => one.Text("command")), explanation.Fields.Select(field => field.Value));
        Seeded.Mutations(bytes).ForAll(mutated => CoversOrFaults(chain, mutated), count: 200);
        Assert.All(seen, one => Mutate(chain, one.Text("command"), Convert.FromHexString(one.Text("raw"))));
    }

    // A node answers in turn, so the pong to a last ping comes after every other answer.
    private async Task<JsonElement[]> WatchAsync(string address, string network, params string[] requests)
    {
        var outcome = await _user.RunAsync([
            "btc",
            "peer",
            address,
            "-n",
            network,
            "--json",
            "--until",
            "pong",
            "--duration",
            "60",
            "--record",
            _user.Files["capture"],
            .. requests.Append("ping").SelectMany(request => new[] { "--send", request }),
        ]);
        return [.. outcome.Exits(0).Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
    }

    private async Task<Outcome> AgainstAsync(byte[] reply, params string[] options)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var running = _user.RunAsync(["btc", "peer", $"{listener.LocalEndpoint}", .. options]);
        using var socket = await listener.AcceptSocketAsync(Ct);
        await socket.SendAsync(reply, Ct);
        socket.Shutdown(SocketShutdown.Send);
        return await running;
    }
}
