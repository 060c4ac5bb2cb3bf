using System.Runtime.InteropServices;
using Satchel.Bench;

IBenchmark[] all =
[
    new StartUp(),
    new BitcoinRestore(),
    new EsploraBudget(),
    new GroatSync(),
    new GroatThroughput(),
    new GroatMining(),
    new GroatExplorer(),
    new Batches(),
    new LargeJournal(),
    new MillionCandles(),
    new ExplainBlock(),
    new Vanity(),
];

if (args.Except(all.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no benchmark '{unknown}'. Choose from: {string.Join(", ", all.Select(benchmark => benchmark.Name))}"
    );
    return 2;
}

await SatchelProcess.InstallAsync();
var processor = File.Exists("/proc/cpuinfo")
    ? File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1]
    : null;
Console.WriteLine(
    $"{Environment.ProcessorCount} cores of {processor ?? $"{RuntimeInformation.ProcessArchitecture}"}, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}"
);
Console.WriteLine("\n| Benchmark | Work | Satchel | Beside | Ratio | Target | Met |\n|---|---|---|---|---|---|---|");
var isMet = true;
foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    foreach (var row in await benchmark.RunAsync())
    {
        var met = row.Met switch
        {
            true => "yes",
            false => "**no**",
            null => "",
        };
        Console.WriteLine($"| {benchmark.Name} | {row.Work} | {row.Ours} | {row.Peer} | {row.Ratio:0.00} | {row.Target} | {met} |");
        isMet &= row.Met != false;
    }
}

return isMet ? 0 : 1;
