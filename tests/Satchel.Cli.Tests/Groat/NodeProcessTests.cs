using System.Net;
using System.Net.Sockets;
using System.Text;
using Satchel.Groat;
using Satchel.Groat.Node;
using Satchel.Wire;

namespace Satchel.Cli.Tests;

public sealed class NodeProcessTests : IDisposable
{
    private const int Load = 600;

    private readonly User _user = new();

    public void Dispose() => _user.Dispose();

    [Fact]
    public async Task ThreeMinersThatJoinInALineAgreeUnderLoad()
    {
        var network = new NodeProcessNetwork(bits: 12, blockTime: 200);
        using var first = await NodeProcess.StartAsync(_user, network.Found(_user.Files["1"]), Mine(1));
        using var second = await NodeProcess.StartAsync(_user, _user.Files["2"], ["--connect", first.Listen, .. Mine(2)]);
        using var third = await NodeProcess.StartAsync(_user, _user.Files["3"], ["--connect", second.Listen, .. Mine(3)]);
        NodeProcess[] nodes = [first, second, third];

        // The second and the third began with no folder at all.
        Assert.All(nodes, node => Assert.Equal(network.Genesis.Hash.ToString(), node.Started.Text("genesis")));

        // Each node gets a third of one payer's nonces, so none can confirm them without the others.
        foreach (var (index, payments) in network.Pay(0, Load).Chunk(20).Index())
        {
            await SubmitAsync(nodes[index % 3], payments);
        }

        await UntilAsync("all have mined, confirmed every payment, and hold one tip", async () =>
            (await Task.WhenAll(nodes.Select(node => BalanceAsync(node, 0)))).All(balance => balance == Load)
            && (await Task.WhenAll(Enumerable.Range(1, 3).Select(miner => BalanceAsync(first, (byte)miner)))).All(balance => balance > 0)
            && (await Task.WhenAll(nodes.Select(node => node.GetAsync("v1/status")))).DistinctBy(status => status.Text("tip")).Count() == 1
        );

        await Task.WhenAll(nodes.Select(node => node.KillAsync()));
        foreach (var name in new[] { "1", "2", "3" })
        {
            var report = await _user.JsonAsync("groat", "check", "--data", _user.Files[name]);
            Assert.Equal(1_000 + (50 * report.GetProperty("height").GetInt64()), decimal.Parse(report.Text("supply"), null));
        }
    }

    [Fact]
    public async Task GarbageOnEveryPortLeavesTheNodeServing()
    {
        var network = new NodeProcessNetwork(bits: 12, blockTime: 200);
        using var node = await NodeProcess.StartAsync(_user, network.Found(_user.Files["node"]), Mine(1));
        var (random, peerPort, apiPort) = (new Random(6), IPEndPoint.Parse(node.Listen), new IPEndPoint(IPAddress.Loopback, node.Api.Port));
        var hello = PeerSocket.Framing.Encode(new VersionMessage(1, network.Genesis.Hash, 1, 0, "test").ToFrame());

        await SendAsync(peerPort, Noise(4 << 20));
        await SendAsync(peerPort, [.. hello[..16], 0xff, 0xff, 0xff, 0x7f, .. Noise(100)]);
        await SendAsync(peerPort, hello[..30]);
        foreach (
            var command in "version ping pong addr tip getheaders headers getblocks block inv getpayments payments genesis x".Split(' ')
        )
        {
            var limit = PeerProtocol.MaxPayload(command);
            foreach (var size in new[] { 0, random.Next(limit), limit, limit + 1 })
            {
                await SendAsync(peerPort, [.. hello, .. PeerSocket.Framing.Encode(new Frame(command, Noise(size)))]);
            }
        }

        await SendAsync(apiPort, Noise(1 << 20));
        await SendAsync(apiPort, Encoding.ASCII.GetBytes($"GET /{new string('a', 1 << 20)} HTTP/1.1\r\n\r\n"));
        foreach (var (path, type) in new[] { ("payments", "json"), ("payments/batch", "json"), ("payments/batch", "octet-stream") })
        {
            foreach (var size in new[] { 1_000, 32 << 20 })
            {
                var head =
                    $"POST /v1/{path} HTTP/1.1\r\nHost: {apiPort}\r\nContent-Type: application/{type}\r\nContent-Length: {size}\r\n\r\n";
                await SendAsync(apiPort, [.. Encoding.ASCII.GetBytes(head), .. Noise(Math.Min(size, 8 << 20))]);
            }
        }

        using var udp = new UdpClient();
        foreach (var size in new[] { 0, 1, 139, 140, 141, 9_000 })
        {
            await udp.SendAsync(Noise(size), node.Udp, Ct);
        }

        Assert.Equal(network.Genesis.Hash, (await PeerHost.FetchGenesisAsync(node.Listen, Ct)).Hash);
        await SubmitAsync(node, network.Pay(0, 1));
        await udp.SendAsync(ScrypDatagram.Of(NodeProcessNetwork.ScrypToSelf()).ToArray(), node.Udp, Ct);
        await UntilAsync("a payment by the API and one by UDP are confirmed", async () =>
            await node.GetAsync($"v1/accounts/{NodeProcessNetwork.Payer}") is var account
            && $"{account.GetProperty("nonce")}" == "1"
            && $"{account.GetProperty("scrypTime")}" != "0"
        );
        Assert.DoesNotContain("could not be handled", node.Notes);
        Assert.DoesNotContain("met an error", node.Notes);

        byte[] Noise(int size)
        {
            var bytes = new byte[size];
            random.NextBytes(bytes);
            return bytes;
        }
    }

    private static string[] Mine(byte miner) => ["--mine", NodeProcessNetwork.Account(miner).ToString(), "--threads", "1"];

    private static Task<HttpGateway> OpenAsync(NodeProcess node) =>
        HttpGateway.OpenAsync(Endpoint.Parse($"{node.Api}"), TimeSpan.FromMinutes(1), Ct);

    private static async Task SubmitAsync(NodeProcess node, Payment[] payments)
    {
        await using var gateway = await OpenAsync(node);
        Assert.All(await gateway.SubmitAsync(payments, Ct), Assert.Null);
    }

    private static async Task<ulong> BalanceAsync(NodeProcess node, byte account)
    {
        await using var gateway = await OpenAsync(node);
        return (await gateway.AccountAsync(NodeProcessNetwork.Account(account), Ct)).Confirmed.Balance;
    }

    /// <summary>Sends the bytes, and waits until the node has closed the connection.</summary>
    private static async Task SendAsync(IPEndPoint port, byte[] bytes)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(port, Ct);
        try
        {
            var stream = client.GetStream();
            await stream.WriteAsync(bytes, Ct);
            client.Client.Shutdown(SocketShutdown.Send);
            await stream.CopyToAsync(Stream.Null, Ct).WaitAsync(TimeSpan.FromMinutes(1), Ct);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            // The node hung up before it had read everything.
        }
    }
}
