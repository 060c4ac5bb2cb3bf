using System.Globalization;
using Satchel.Wallet;

namespace Satchel.Bench;

/// <summary>
/// Ethereum keys tried in a second of processor time, against <c>cast wallet vanity</c> on as many threads. Cast does not count its
/// tries, so they are estimated from its finds, to within 1/√n. SATCHEL_BENCH_FINDS sets n.
/// </summary>
internal sealed class Vanity : IBenchmark
{
    private const int Rounds = 5;

    public string Name => "vanity";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        var finds = int.Parse(Environment.GetEnvironmentVariable("SATCHEL_BENCH_FINDS") ?? "400", CultureInfo.InvariantCulture);
        var each = Math.Max(1, finds / Rounds);
        await OursAsync(10_000);
        var (ours, peerSeconds) = (0.0, 0.0);
        for (var round = 0; round < Rounds; round++)
        {
            ours += await OursAsync(each * 1000) / Rounds;

            // The searches for one digit take out the cost of starting.
            peerSeconds += await CastSecondsAsync("000", each) - await CastSecondsAsync("0", each);
        }

        var peer = Rounds * each * (4096 - 16) / peerSeconds;
        var peerText = $"{peer:N0}/s ± {100 / Math.Sqrt(Rounds * each):0}%";
        return [new Row("Ethereum keys a processor second", $"{ours:N0}/s", peerText, ours / peer, "≥ 2×", ours / peer >= 2)];
    }

    private static async Task<double> OursAsync(int keys)
    {
        var pattern = new VanityPattern(Chains.BuiltInNetworks.Single(network => network.Name == "ethereum"), null, "000", null, false);
        var (tries, began) = (0L, Environment.CpuUsage.TotalTime);
        while (tries < keys)
        {
            var search = new VanitySearch(pattern, Environment.ProcessorCount);
            (await search.FindAsync(null, CancellationToken.None)).Dispose();
            tries += search.Tries;
        }

        return tries / (Environment.CpuUsage.TotalTime - began).TotalSeconds;
    }

    private static async Task<double> CastSecondsAsync(string prefix, int finds)
    {
        const string Script = """
            TIMEFORMAT='%U %S'
            time for ((i = 0; i < $1; i++)); do "$0" wallet vanity --starts-with "$2" --threads "$3" 2>&1; done
            """;
        var outcome = await Child.RunAsync(
            "bash",
            ["-c", Script, Peers.Foundry("cast"), $"{finds}", prefix, $"{Environment.ProcessorCount}"]
        );
        Assert.InRange(outcome.Exits(0).Output.Split($"Address: 0x{prefix}").Length - 1, finds, int.MaxValue);
        return outcome.Error.Replace(',', '.').Split(' ').Sum(seconds => double.Parse(seconds, CultureInfo.InvariantCulture));
    }
}
