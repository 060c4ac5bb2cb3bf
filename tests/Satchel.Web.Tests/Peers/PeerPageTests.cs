using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Satchel.Wire;

namespace Satchel.Web.Tests;

public sealed class PeerPageTests
{
    private static readonly Framing Regtest = new([0xfa, 0xbf, 0xb5, 0xda], _ => 0);

    [Fact]
    public async Task ALabNodeAndLitecoindAnswer()
    {
        using var node = await Litecoind.StartAsync();
        var hashes = await node.MineAsync(3);
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Peer", Patient);
        await visitor.Button("Connect to a lab node").ClickAsync();
        await Expect(Detail(visitor)).ToContainTextAsync("introduces satchel");
        await visitor.Button("getheaders").ClickAsync();
        await Expect(Detail(visitor)).ToContainTextAsync("carries 2 headers");
        await visitor.Button("getaddr").ClickAsync();
        await Expect(Alert(visitor)).ToContainTextAsync("Groat has no getaddr");

        await visitor.GoAsync("Lab");
        await visitor.Button("Mine a block on node 3").ClickAsync();
        await Expect(visitor.Main).ToContainTextAsync("all stand on block 3");
        await visitor.Main.GetByRole(AriaRole.Link, new() { Name = "Peer with node 2" }).ClickAsync();
        await visitor.Button("getheaders").ClickAsync();
        await Expect(Detail(visitor)).ToContainTextAsync("carries 3 headers");
        await visitor.Button("Disconnect").ClickAsync();

        await ConnectAsync(visitor, "litecoin-regtest", $"127.0.0.1:{node.PeerPort}");
        await Expect(Detail(visitor)).ToContainTextAsync((await node.CallAsync("getnetworkinfo")).Text("subversion"));
        await visitor.Button("ping").PressAsync("Enter");
        await Expect(Detail(visitor)).ToContainTextAsync("The 'pong' message");
        var nonce = (await Row(visitor, "sent", "ping").InnerTextAsync()).Trim()[^17..^1];
        Assert.Matches("^[0-9a-f]{16}$", nonce);
        await Expect(Detail(visitor)).ToContainTextAsync($"answers the ping with the nonce {nonce}");
        await visitor.Button("getaddr").ClickAsync();
        await Expect(Row(visitor, "sent", "getaddr")).ToBeVisibleAsync();
        await visitor.Button("getheaders").ClickAsync();
        foreach (var hash in hashes.EnumerateArray())
        {
            await Expect(Detail(visitor)).ToContainTextAsync($"{hash}");
        }

        await Row(visitor, "sent", "version").GetByRole(AriaRole.Radio).ClickAsync();
        await Expect(Detail(visitor)).ToContainTextAsync("Message 1, sent");
        await visitor.Page.Keyboard.PressAsync("ArrowDown");
        await Expect(Detail(visitor)).ToContainTextAsync("Message 2, received");
        await visitor.InspectAsync("peer");

        Assert.Equal(1, (await node.CallAsync("getconnectioncount")).GetInt32());
        await visitor.GoAsync("Lab");
        await UntilAsync("the session has ended", async () => (await node.CallAsync("getconnectioncount")).GetInt32() == 0);
    }

    // litecoind allows no markup in its user agent, and neither floods nor speaks another network's magic.
    [Fact]
    public async Task ABadPeerIsShownAsTextAndItsEndIsExplained()
    {
        using var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var address = $"{listener.LocalEndPoint}";
        await using var visitor = new Visitor();
        await visitor.OpenAsync("Peer", Patient);
        await ConnectAsync(visitor, "bitcoin", $"http://{address}");
        await Expect(Alert(visitor)).ToContainTextAsync("it is a URL");
        await ConnectAsync(visitor, "bitcoin", address);
        await Expect(Alert(visitor)).ToContainTextAsync($"Cannot connect to {address}");

        listener.Listen();
        await ConnectAsync(visitor, "bitcoin", address);
        using (var wrong = await listener.AcceptAsync(Ct))
        {
            await wrong.SendAsync(Regtest.Encode(new("verack", [])), Ct);
            await Expect(Alert(visitor)).ToContainTextAsync("Choose the network bitcoin-regtest.");
        }

        await ConnectAsync(visitor, "bitcoin-regtest", address);
        using var peer = await listener.AcceptAsync(Ct);
        var agent = "<img src=x onerror=alert(1)>"u8.ToArray();
        Frame[] greeting = [new("version", [.. new byte[80], (byte)agent.Length, .. agent, 0, 0, 0, 0]), new("verack", [])];
        await peer.SendAsync(greeting.SelectMany(Regtest.Encode).ToArray(), Ct);
        await Expect(Detail(visitor)).ToContainTextAsync("<img src=x onerror=alert(1)>");
        await Expect(visitor.Main.Locator("img")).ToHaveCountAsync(0);

        // Five messages made the handshake.
        await peer.SendAsync(Enumerable.Repeat(new Frame("<b>", []), 995).SelectMany(Regtest.Encode).ToArray(), Ct);
        peer.Shutdown(SocketShutdown.Send);
        await Expect(Alert(visitor)).ToContainTextAsync("closed the connection");
        await Expect(visitor.Main).ToContainTextAsync("The newest 200 of 1,000");
        await Expect(visitor.Main.GetByRole(AriaRole.Radio)).ToHaveCountAsync(200);
        await Expect(Detail(visitor)).ToContainTextAsync("<img src=x");
    }

    private static WorkbenchOptions Patient(WorkbenchOptions options) =>
        options with
        {
            Surroundings = options.Surroundings with { Timeout = TimeSpan.FromMinutes(1) },
        };

    private static ILocator Detail(Visitor visitor) => visitor.Main.GetByRole(AriaRole.Region, new() { Name = "The chosen message" });

    private static ILocator Alert(Visitor visitor) =>
        visitor.Main.GetByRole(AriaRole.Region, new() { Name = "Connection" }).GetByRole(AriaRole.Alert);

    private static ILocator Row(Visitor visitor, string direction, string command) =>
        visitor
            .Main.Locator($"label.{direction}")
            .Filter(new() { Has = visitor.Page.Locator("code", new() { HasTextRegex = new Regex($"^{command}$") }) });

    private static async Task ConnectAsync(Visitor visitor, string network, string address)
    {
        await visitor.Main.GetByRole(AriaRole.Combobox, new() { Name = "Network" }).SelectOptionAsync(network);
        await visitor.Field("HOST:PORT").FillAsync(address);
        await visitor.Field("HOST:PORT").PressAsync("Enter");
    }
}
