using System.Diagnostics;

namespace Satchel.Bench;

/// <summary>Whole one-shot commands of the installed tool, taken in turns with <c>cast</c>'s.</summary>
internal sealed class StartUp : IBenchmark
{
    private const int Warmups = 3;
    private const int Runs = 41;
    private const string Phrase = "test test test test test test test test test test test junk";

    public string Name => "start-up";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var anvil = await Anvil.StartAsync();
        using var satchel = new SatchelProcess();
        using var files = new TempFolder();
        var (account, cast) = (Anvil.FirstAddress, Peers.Foundry("cast"));
        var bare = await PublishBareAsync(files);
        return
        [
            await CompareAsync("`eth keccak`", ["eth", "keccak", "hello"], ["keccak", "hello"], 3),
            await CompareAsync(
                "`eth contract-address`",
                ["eth", "contract-address", account, "--nonce", "0"],
                ["compute-address", account, "--nonce", "0"],
                3
            ),
            await CompareAsync(
                "`derive` from a phrase",
                ["derive", "-n", "ethereum"],
                ["wallet", "address", "--mnemonic", files.Write("phrase", Phrase)],
                5
            ),
            await CompareAsync(
                "`balance` on anvil",
                ["balance", account, "-n", "anvil", "--url", anvil.Url],
                ["balance", account, "--ether", "-r", anvil.Url],
                6
            ),
            await RaceAsync("A ReadyToRun program that only prints a line", () => new Child(bare, ["42"]), ["to-dec", "42"], null),
        ];

        Task<Row> CompareAsync(string work, string[] ours, string[] theirs, double atMost) =>
            RaceAsync(work, () => satchel.StartAsTyped(ours, ours[0] == "derive" ? Phrase : ""), theirs, atMost);

        async Task<Row> RaceAsync(string work, Func<Child> start, string[] theirs, double? atMost)
        {
            List<double> ourTimes = [],
                theirTimes = [];
            for (var run = 0; run < Warmups + Runs; run++)
            {
                var said = await TimeAsync(ourTimes, start);
                var answer = await TimeAsync(theirTimes, () => new Child(cast, theirs));
                Assert.Contains(answer.Trim().Split(' ')[^1].Split('.')[0], said.Split(' ', '\n'));
            }

            var (our, their) = (Median(ourTimes), Median(theirTimes));
            return new Row(
                work,
                $"{our:0} ms",
                $"`cast`, {their:0} ms",
                our / their,
                atMost is null ? "" : $"≤ {atMost}×",
                atMost is null ? null : our / their <= atMost
            );
        }
    }

    /// <summary>What .NET itself takes, and so the least that any command can.</summary>
    private static async Task<string> PublishBareAsync(TempFolder files)
    {
        files.Write("Program.cs", "System.Console.WriteLine(args[0]);");
        var project = files.Write(
            "bare.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk"><PropertyGroup>
              <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework>
              <InvariantGlobalization>true</InvariantGlobalization><PublishReadyToRun>true</PublishReadyToRun>
            </PropertyGroup></Project>
            """
        );
        (
            await Child.RunAsync("dotnet", ["publish", project, "--use-current-runtime", "--disable-build-servers", "-o", files["out"]])
        ).Exits(0);
        return Path.Combine(files["out"], "bare");
    }

    private static double Median(List<double> times) => times.Skip(Warmups).Order().ElementAt(Runs / 2);

    private static async Task<string> TimeAsync(List<double> times, Func<Child> start)
    {
        var clock = Stopwatch.StartNew();
        using var child = start();
        var outcome = await child.WaitAsync();
        times.Add(clock.Elapsed.TotalMilliseconds);
        return outcome.Exits(0).Output;
    }
}
