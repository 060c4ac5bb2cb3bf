using System.Text.Json.Nodes;
using Satchel.Groat;
using Satchel.Groat.Node;
using Satchel.Wire;

namespace Satchel.Cli;

internal static class GroatNodeCommand
{
    private const int ApiPort = 6880;

    public static SatchelCommand Create()
    {
        var data = Options.Text(
            "--data",
            "DIR",
            "The node's folder. Default: one in the data folder; with no --genesis or --connect, the embedded chain's."
        );
        var genesis = Options.Text(
            "--genesis",
            "FILE",
            "The network, from 'groat init'. Without it, an empty folder takes its first peer's."
        );
        var listen = Options.Text(
            "--listen",
            "HOST:PORT",
            $"For peers; default 127.0.0.1:{PeerProtocol.DefaultPort}. 0.0.0.0 lets in other machines."
        );
        var api = Options.Text("--api", "HOST:PORT", $"For wallets; default 127.0.0.1:{ApiPort}.");
        var udp = Options.Text("--udp", "HOST:PORT", $"Take scryp datagrams there; their usual port is {ScrypDatagram.DefaultPort}.");
        var connect = Options.Texts("--connect", "HOST:PORT", "A peer to stay connected to. It may be repeated.");
        var mine = Options.Text("--mine", "ADDRESS", "Mine, and pay the rewards to this address.");
        var threads = Options.Number("--threads", "N", "How many cores to mine on; default all.", 1, 1024);
        return new(
            "node",
            "Run a node until Ctrl-C. It holds no keys.",
            ["satchel groat node --genesis class.json --listen 0.0.0.0 --mine ADDRESS", "satchel groat node --connect teacher.local"],
            [data, genesis, listen, api, udp, connect, mine, threads],
            async run =>
            {
                var isEmbedded = (run.Get(data) ?? run.Get(genesis)) is null && run.Get(connect).Length == 0;
                Array.ForEach(run.Get(connect), peer => run.Surroundings.Allowed(HostAndPort.Parse(peer, PeerProtocol.DefaultPort)));
                var log = new NodeLog(run.Printer);
                var options = new NodeOptions(
                    run.Get(data)
                        ?? (
                            isEmbedded
                                ? run.Home.ConnectionTo(run.Home.Networks.Get("groat")).DataFolder
                                : Path.Combine(run.Home.Folder, "node")
                        )
                )
                {
                    Genesis = run.Get(genesis) is { } file ? GenesisFile.Read(file) : null,
                    MayFound = isEmbedded,
                    Listen = ListenAddress.GivenOrFree(run.Get(listen), PeerProtocol.DefaultPort),
                    Api = ListenAddress.GivenOrFree(run.Get(api), ApiPort),
                    Udp = run.Get(udp) is { } scryp ? ListenAddress.Parse(scryp, ScrypDatagram.DefaultPort) : null,
                    Connect = run.Get(connect),
                    Mine =
                        run.Get(mine) is { } miner ? AccountId.Parse(miner)
                        : isEmbedded ? DevelopmentAccount.Id
                        : null,
                    Threads = (int)(run.Get(threads) ?? Environment.ProcessorCount),
                    Log = log.Note,
                    Opened = log.Watch,
                };
                var starting = RunningNode.StartAsync(options, run.Cancellation);
                await log.PrintUntilAsync(starting);
                await using var node = await starting;
                Announce(run, node, options);
                return await log.RunAsync([node], run.Cancellation);
            }
        );
    }

    public static JsonObject ToJson(RunningNode node) =>
        new()
        {
            ["listen"] = node.Peers.Listening?.ToString(),
            ["api"] = UrlOf(node),
            ["udp"] = node.Scryp?.Listening.ToString(),
        };

    public static string UrlOf(RunningNode node) => node.Api.Url.ToString().TrimEnd('/');

    private static void Announce(Invocation run, RunningNode node, NodeOptions options)
    {
        var (genesis, height) = (node.Node.Genesis, node.Node.Use(state => state.Reader.Tip.Header.Height));
        var json = ToJson(node);
        json.Insert(0, "event", "started");
        (json["genesis"], json["name"], json["height"]) = ($"{genesis.Hash}", genesis.Settings.Name, height);
        run.Printer.StreamItem(json, page =>
            page.Facts([
                new("Network", $"{genesis.Settings.Name}, at height {height}"),
                new("Genesis", $"{genesis.Hash}"),
                new("Data", Path.GetFullPath(options.DataFolder)),
                new("Peers", $"{node.Peers.Listening}"),
                new("API", UrlOf(node)),
                new("scryp", node.Scryp?.Listening.ToString() ?? "off"),
                new("Mining", options.Mine is { } miner ? $"to {miner}" : "off"),
            ])
        );
        run.Printer.Note($"Use it with: satchel balance --url {UrlOf(node)}    Ctrl-C stops it.");
    }
}
