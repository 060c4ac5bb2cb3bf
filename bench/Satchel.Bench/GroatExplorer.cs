using System.Diagnostics;
using Satchel.Groat;
using Satchel.Groat.Node;

namespace Satchel.Bench;

/// <summary>
/// What each view of the explorer loads from an embedded chain of 100,000 payments, against the same from one of 1,000. The store is
/// opened for each, as it is for a user's click. Both chains have 50 payments a block; a third has its 100,000 in blocks of 5,000.
/// </summary>
internal sealed class GroatExplorer : IBenchmark
{
    private const int Rounds = 15;

    private static readonly (string Name, Func<Block, ChainPlace> PlaceIn)[] Views =
    [
        ("Overview", _ => new(ChainSubject.Overview)),
        ("Oldest blocks", _ => new(ChainSubject.Overview, From: "7")),
        ("Block", block => new(ChainSubject.Block, $"{block.Hash}")),
        ("Payment and proof", block => new(ChainSubject.Payment, $"{block.Payments[^1].Id}")),
        ("Miner's account", block => new(ChainSubject.Account, $"{block.Header.Miner}")),
    ];

    public string Name => "explorer";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var folder = new TempFolder();
        var chains = new[] { Build(folder["long"], 2_000, 50), Build(folder["short"], 20, 50), Build(folder["dense"], 20, 5_000) };
        List<Row> rows = [];
        foreach (var (name, placeIn) in Views)
        {
            await MeasureAsync(name, async (watch, block) =>
                Assert.IsNotType<NothingThere>((await watch.LookAsync(placeIn(block), CancellationToken.None)).View)
            );
        }

        await MeasureAsync("Search for an id", async (watch, block) =>
            Assert.Equal(ChainSubject.Payment, (await watch.SearchAsync($"{block.Payments[^1].Id}", CancellationToken.None)).Subject)
        );
        return rows;

        // The chains take turns, so that all meet the same load.
        async Task MeasureAsync(string name, Func<ChainWatch, Block, Task> look)
        {
            var times = Array.ConvertAll(chains, _ => new List<double>());
            for (var round = 0; round < Rounds; round++)
            {
                foreach (var (index, (connection, block)) in chains.Index())
                {
                    var clock = Stopwatch.StartNew();
                    await using var watch = new ChainWatch(stop => EmbeddedGateway.OpenAsync(connection, TimeProvider.System, stop));
                    await look(watch, block);
                    times[index].Add(clock.Elapsed.TotalMilliseconds);
                }
            }

            var medians = Array.ConvertAll(times, list => list.Order().ElementAt(Rounds / 2));
            var ratio = medians[0] / medians[1];
            rows.Add(
                new($"{name}, 100,000 payments beside 1,000", $"{medians[0]:0.0} ms", $"{medians[1]:0.0} ms", ratio, "≤ 2×", ratio <= 2)
            );
            rows.Add(Row.Limit($"{name}, in blocks of 5,000", medians[2], 100, " ms"));
        }
    }

    private static (Connection Connection, Block Middle) Build(string data, int blocks, int perBlock) =>
        (new Connection(new GroatChain().Networks[0], null, data), GroatSync.Build(data, blocks, perBlock).Blocks[blocks / 2]);
}
