using System.Text.Json.Nodes;
using Satchel.Groat;
using Satchel.Groat.Node;
using Satchel.Keys;
using Satchel.Wallet;

namespace Satchel.Cli;

internal static class GroatDevnetCommand
{
    /// <summary>The phrase that anvil and Hardhat fund too.</summary>
    private const string WellKnownPhrase = "test test test test test test test test test test test junk";
    private const int WellKnownAccounts = 3;

    public static SatchelCommand Create()
    {
        var nodes = Options.Number("--nodes", "N", "How many nodes; default 3.", 1, Devnet.MaxNodes);
        var miners = Options.Number(
            "--miners",
            "N",
            "How many of them mine. One, the default, takes next to no work; more race on a core each.",
            0,
            Devnet.MaxNodes
        );
        var blockTime = GroatInitCommand.BlockTimeOption(2);
        var port = Options.Number(
            "--port",
            "N",
            "The first node's API port, which the others count up from; default any free ones.",
            0,
            65_535 - Devnet.MaxNodes
        );
        return new(
            "devnet",
            "Run a throwaway network on this machine until Ctrl-C, with your wallets funded.",
            ["satchel groat devnet --nodes 3"],
            [nodes, miners, blockTime, port],
            async run =>
            {
                var (network, mining) = (run.Home.Networks.Get("groat"), (int)(run.Get(miners) ?? 1));
                var funded = run.Vault()
                    .List()
                    .Select(entry => (Owner: $"your wallet {entry.Name}", entry.Wallet?.TryAccount(network, null, 0)?.Address))
                    .Where(own => own.Address is not null)
                    .Select(own => (own.Owner, Id: AccountId.Parse(own.Address!.Value.Text)))
                    .Concat(WellKnown(network))
                    .DistinctBy(account => account.Id)
                    .ToList();
                var settings = GenesisFile.NewSettings(
                    "devnet",
                    GroatInitCommand.BlockTime(run.Get(blockTime) ?? "2"),
                    fixedTarget: mining < 2,
                    TimeProvider.System
                );
                await using var devnet = await Devnet.StartAsync(
                    (int)(run.Get(nodes) ?? 3),
                    settings,
                    funded.Select(account => account.Id),
                    (int)(run.Get(port) ?? 0),
                    run.Cancellation
                );
                var log = new NodeLog(run.Printer);
                log.Watch(devnet.Nodes[0].Node);
                foreach (var node in devnet.Nodes.Take(mining))
                {
                    node.Miner.Start(DevelopmentAccount.Id, threads: 1);
                }

                Announce(run, devnet, funded);
                return await log.RunAsync(devnet.Nodes, run.Cancellation);
            }
        );
    }

    private static List<(string Owner, AccountId Id)> WellKnown(Network network)
    {
        using var phrase = Phrase.Parse(WellKnownPhrase);
        using var seed = phrase.ToSeed(null);
        return
        [
            .. Enumerable
                .Range(0, WellKnownAccounts)
                .Select(index =>
                {
                    using var key = seed.PrivateKey(Curve.Ed25519, network.Chain.SchemesOf(network)[0].PathOf(index));
                    return ($"index {index} of 'test test … junk'", AccountId.OfKey(Ed25519.PublicKey(key.Bytes)));
                }),
        ];
    }

    private static void Announce(Invocation run, Devnet devnet, List<(string Owner, AccountId Id)> funded)
    {
        var json = new JsonObject
        {
            ["event"] = "started",
            ["genesis"] = $"{devnet.Genesis.Hash}",
            ["nodes"] = devnet
                .Nodes.Index()
                .ToJson(node => GroatNodeCommand.ToJson(node.Item).With([new Fact("Data", devnet.FolderOf(node.Index))])),
            ["phrase"] = WellKnownPhrase,
            ["accounts"] = funded.ToJson(account => new JsonObject
            {
                ["address"] = $"{account.Id}",
                ["balance"] = Coin.Of(Devnet.Grant).ToDecimal(),
            }),
        };
        run.Printer.StreamItem(json, page =>
        {
            page.Table(
                ["Node", "API", "Peers", "Mining"],
                devnet.Nodes.Select(
                    (node, index) =>
                        new Run[]
                        {
                            $"{index + 1}",
                            GroatNodeCommand.UrlOf(node),
                            $"{node.Peers.Listening}",
                            node.Miner.Miner is null ? "no" : "yes",
                        }
                )
            );
            page.Line();
            page.Table(
                [$"Funded with {Coin.Of(Devnet.Grant)}", ""],
                funded.Select(account => new Run[] { $"{account.Id}", account.Owner })
            );
            page.Line();
        });
        run.Printer.Note(
            $"Try: satchel balance --url {GroatNodeCommand.UrlOf(devnet.Nodes[^1])}    Ctrl-C stops the network and deletes its chain."
        );
    }
}
