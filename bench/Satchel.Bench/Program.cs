using System.Runtime.InteropServices;
using Satchel.Bench;

IBenchmark[] all =
[
    new BitcoinRestore(),
    new GroatSync(),
    new GroatThroughput(),
    new GroatMining(),
    new GroatExplorer(),
    new Batches(),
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

Console.WriteLine($"{RuntimeInformation.OSDescription}, {Environment.ProcessorCount} cores, {RuntimeInformation.FrameworkDescription}");
var isMet = true;
foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n## {benchmark.Name}\n\n| Work | Satchel | Peer | Ratio | Target | Met |\n|---|---|---|---|---|---|");
    foreach (var row in await benchmark.RunAsync())
    {
        var met = row.Met switch
        {
            true => "yes",
            false => "**no**",
            null => "",
        };
        Console.WriteLine($"| {row.Work} | {row.Ours} | {row.Peer} | {row.Ratio:0.00} | {row.Target} | {met} |");
        isMet &= row.Met != false;
    }
}

return isMet ? 0 : 1;
