using System.Diagnostics;
using System.Text.Json;

namespace Satchel.Bench;

/// <summary>Runs the real <c>satchel</c> program, with a data folder of its own.</summary>
internal sealed class SatchelProcess : IDisposable
{
    private readonly TempFolder _home = new();

    /// <summary>The JSON that it printed, and the time from its start to its end.</summary>
    public async Task<(JsonElement Json, TimeSpan Time)> RunAsync(string[] arguments, string input = "")
    {
        var clock = Stopwatch.StartNew();
        using var child = Start(arguments, input);
        return (JsonElement.Parse((await child.WaitAsync()).Exits(0).Output), clock.Elapsed);
    }

    /// <summary>The most resident memory, in megabytes. The system forgets it when a process ends, so it is polled, in a run that is not timed.</summary>
    public async Task<double> PeakMemoryAsync(string[] arguments)
    {
        using var child = Start(arguments, "");
        using var process = Process.GetProcessById(child.Id);
        var (outcome, peak) = (child.WaitAsync(), 0L);
        try
        {
            for (; !outcome.IsCompleted; process.Refresh())
            {
                peak = Math.Max(peak, Math.Max(process.PeakWorkingSet64, process.WorkingSet64));
                await Task.Delay(5);
            }
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It has just ended.
        }

        (await outcome).Exits(0);
        Assert.NotEqual(0, peak);
        return peak / 1e6;
    }

    public void Dispose() => _home.Dispose();

    public Child Start(string[] arguments, string input) =>
        new(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "satchel.dll"), .. arguments, "--json"],
            input,
            new Dictionary<string, string?>
            {
                ["SATCHEL_HOME"] = _home["home"],
                ["SATCHEL_PASSWORD"] = "benchmark",
                ["SATCHEL_OFFLINE"] = "1",
            }
        );
}
