using System.Net;
using System.Net.Sockets;
using Satchel.Groat;
using Satchel.Groat.Node;
using Satchel.Wire;
using static Satchel.Web.Tests.ExplorerVisit;

namespace Satchel.Web.Tests;

public sealed class NodeExplorerTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task ANodeIsFollowedThroughAReorganisationAndARestart()
    {
        await using var visitor = new Visitor();
        var settings = EmbeddedGroat.NewGenesis(TimeProvider.System).Settings;
        var genesis = new Genesis(settings with { Name = Markup, Grants = [new Grant(Id(1), 1_000_000_000)] });
        var options = new NodeOptions(visitor.Files["node"]) { Genesis = genesis };
        await using var node = await RunningNode.StartAsync(options, Ct);
        await using var rival = await RunningNode.StartAsync(options with { DataFolder = visitor.Files["rival"] }, Ct);
        var url = node.Api.Url;
        for (var nonce = 0; nonce < 9; nonce++)
        {
            node.Node.Submit([Pay(genesis, 1, 2 + nonce, 2_500_000 * (ulong)(nonce + 1), nonce)]);
            Assert.Equal(Fate.Best, rival.Node.Add(Mine(node)).Fate);
        }

        var waiting = Pay(genesis, 1, 2, 7_000_000, 9);
        node.Node.Submit([waiting]);
        await visitor.OpenAsync("Groat");
        await visitor.Button("Look at another node").PressAsync("Enter");
        await Expect(visitor.Field("Network").Locator("option")).ToHaveTextAsync(["groat"]);
        await visitor.Field("Node URL").FillAsync($"{url}");
        await visitor.Field("Node URL").PressAsync("Enter");
        await Expect(visitor.Card("Chain and search")).ToContainTextAsync($"The node at http://{url.Authority}");
        await Expect(visitor.Card("Chain and search")).ToContainTextAsync(Markup);
        await Expect(visitor.Card("Peers")).ToContainTextAsync("No peers");
        await visitor.Button("Look at another node").PressAsync("Enter");
        await visitor.Button("Older").PressAsync("Enter");
        await Expect(visitor.Rows("List of blocks").Locator("td:first-child")).ToHaveTextAsync(["1", "0"]);
        await Expect(visitor.Button("Older")).ToBeFocusedAsync();
        await visitor.Button("Newest").ClickAsync();

        await visitor.Rows("waiting payments").GetByRole(AriaRole.Link).First.ClickAsync();
        await Expect(visitor.Card("Merkle proof")).ToContainTextAsync("No proof yet");
        var lost = Mine(node);
        await Expect(visitor.Card("Merkle proof")).ToContainTextAsync("The computed root matches");

        // A look reads the tip before the proof, so only the overview shows that the page has seen this block as the tip.
        await visitor.Link("Overview").ClickAsync();
        await Expect(visitor.Figure("Height")).ToHaveTextAsync("10");
        await visitor.SearchAsync(waiting.Id);
        await Expect(visitor.Card("Merkle proof")).ToContainTextAsync("The computed root matches");

        // The rival's two empty blocks outweigh the one with the payment, which goes back to the pool.
        Mine(rival);
        Mine(rival);
        node.Peers.Connect($"{rival.Peers.Listening}");
        await Expect(visitor.Main).ToContainTextAsync("The chain was reorganised: block 10");
        await Expect(visitor.Card("Merkle proof")).ToContainTextAsync("No proof yet");
        await visitor.SearchAsync(lost.Hash);
        await Expect(visitor.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("Nothing on this chain");

        await visitor.Link("Overview").ClickAsync();
        using var stranger = new TcpClient();
        await stranger.ConnectAsync(node.Peers.Listening!, Ct);
        var greeting = new VersionMessage(VersionMessage.CurrentVersion, genesis.Hash, 7, 0, Markup).ToFrame();
        await stranger.GetStream().WriteAsync(new Framing(PeerProtocol.Magic, PeerProtocol.MaxPayload).Encode(greeting), Ct);
        await Expect(visitor.Card("Peers")).ToContainTextAsync(Markup);
        await Expect(visitor.Card("Peers")).ToContainTextAsync($"{rival.Peers.Listening}");
        await Expect(visitor.Figure("Payments waiting")).ToHaveTextAsync("1");
        await Expect(visitor.Figure("Height")).ToHaveTextAsync("11");
        await Expect(visitor.Main.Locator("img")).ToHaveCountAsync(0);
        await visitor.InspectAsync("groat-node");

        await node.DisposeAsync();
        await Expect(visitor.Card("Chain and search")).ToContainTextAsync("not answering");
        await Expect(visitor.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("Below is what was last seen");
        await using var again = await RunningNode.StartAsync(options with { Api = new IPEndPoint(IPAddress.Loopback, url.Port) }, Ct);
        Mine(again);
        await Expect(visitor.Figure("Height")).ToHaveTextAsync("12");
        await Expect(visitor.Main.GetByRole(AriaRole.Alert)).ToHaveCountAsync(0);

        again.Node.Submit([.. Enumerable.Range(9, 25).Select(nonce => Pay(genesis, 1, 2, 1, nonce))]);
        await visitor.Link("All 25").ClickAsync();
        await visitor.Button("Next").ClickAsync();
        await Expect(visitor.Rows("waiting payments")).ToHaveCountAsync(5);

        // The choice outlives a visit to another page, which is also how the lab hands a node over.
        await visitor.GoAsync("Explain");
        await visitor.GoAsync("Groat");
        await Expect(visitor.Figure("Height")).ToHaveTextAsync("12");
        await visitor.Button("Back to the embedded chain").ClickAsync();
        await Expect(visitor.Figure("Height")).ToHaveTextAsync("0");
    }

    private static Block Mine(RunningNode node)
    {
        var template = node.Node.Use(state => state.Template(Id(99)));
        var block = new Block(Miner.Solve(template.Header, Ct), template.Payments);
        Assert.Equal(Fate.Best, node.Node.Add(block).Fate);
        return block;
    }
}
