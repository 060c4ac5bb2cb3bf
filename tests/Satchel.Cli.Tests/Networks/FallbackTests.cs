using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Satchel.Cli.Tests;

public sealed class FallbackTests
{
    [Fact]
    public async Task EndpointsAreTriedInOrderAndAReadingStartsOverAtTheNext()
    {
        using var dev = await Developer.StartAsync();
        using var down = new LocalServer(_ => new Response(403, ""));
        using var flaky = LocalServer.Proxy(dev.Anvil.Url, request => request.Method == "eth_getBalance" ? new Response(410, "") : null);
        dev.User.Options = [];
        await dev.User.JsonAsync(
            "network",
            "set",
            "anvil",
            "--url",
            down.Url,
            "--fallback-url",
            flaky.Url,
            "--fallback-url",
            dev.Anvil.Url
        );
        dev.User.Options = ["-n", "anvil"];

        Assert.Equal(flaky.Url, (await dev.User.JsonAsync("info")).Text("endpoint"));
        Assert.Equal("10000", (await dev.User.JsonAsync("balance")).Text("confirmed"));
        Assert.Contains("satchel network check anvil", await dev.User.FailsAsync(1, "bad-reply", "send", Anvil.FirstAddress, "1", "--yes"));
        await dev.User.FailsAsync(1, "unauthorized", "balance", "--url", down.Url);

        var connections = (await dev.User.JsonAsync("network", "check")).Items("checks").Where(check => check.Text("name") == "connection");
        Assert.Equal([false, true, true], connections.Select(check => check.GetProperty("ok").GetBoolean()));
        (await dev.User.RunAsync("network", "check", "--url", down.Url)).Exits(1);
    }

    [Fact]
    public async Task NoPublicServiceStandsBehindAUsersOwnNode()
    {
        using var user = new User();
        var builtIn = (await user.JsonAsync("network", "list")).Items("networks").Single(network => network.Text("name") == "ethereum");

        var own = await user.JsonAsync("network", "set", "ethereum", "--url", "http://127.0.0.1:1");

        Assert.Equal((1, true), (builtIn.Items("fallbacks").Count, builtIn.GetProperty("historyUrl").GetString() is not null));
        Assert.Equal((0, null), (own.Items("fallbacks").Count, own.GetProperty("historyUrl").GetString()));
    }

    /// <summary>The name is Tor's, which no resolver may look up (RFC 7686), so only the proxy can know it.</summary>
    [Theory]
    [InlineData("http")]
    [InlineData("ws")]
    public async Task ASocksProxyGetsTheNameAndCarriesTheConnection(string scheme)
    {
        using var dev = await Developer.StartAsync();
        using var proxy = new TcpListener(IPAddress.Loopback, 0);
        proxy.Start();
        var asked = RelayAsync(proxy, new Uri(dev.Anvil.Url).Port);
        dev.User.Options = ["-n", "anvil", "--url", $"{scheme}://node.onion:8545"];
        (dev.User.Variables["SATCHEL_OFFLINE"], dev.User.Variables["ALL_PROXY"]) = (null, $"socks5h://{proxy.LocalEndpoint}");

        using var balance = dev.User.Start(["balance", "--json"]);

        Assert.Equal("10000", (await balance.WaitAsync()).Exits(0).Json().Text("confirmed"));
        Assert.Equal("node.onion:8545", await asked);
    }

    /// <summary>Serves one connection by RFC 1928, and returns where it was asked to go.</summary>
    private static async Task<string> RelayAsync(TcpListener proxy, int port)
    {
        using var client = await proxy.AcceptTcpClientAsync(Ct);
        using var node = new TcpClient();
        var near = client.GetStream();
        Assert.Equal([5, 1, 0], await ReadAsync(3));
        await near.WriteAsync(new byte[] { 5, 0 }, Ct);
        var head = await ReadAsync(5);
        Assert.Equal([5, 1, 0, 3], head[..4]);
        var place = await ReadAsync(head[4] + 2);
        await node.ConnectAsync(IPAddress.Loopback, port, Ct);
        await near.WriteAsync(new byte[] { 5, 0, 0, 1, 0, 0, 0, 0, 0, 0 }, Ct);
        await Task.WhenAny(near.CopyToAsync(node.GetStream(), Ct), node.GetStream().CopyToAsync(near, Ct));
        return $"{Encoding.ASCII.GetString(place[..^2])}:{(place[^2] << 8) | place[^1]}";

        async Task<byte[]> ReadAsync(int length)
        {
            var bytes = new byte[length];
            await near.ReadExactlyAsync(bytes, Ct);
            return bytes;
        }
    }
}
