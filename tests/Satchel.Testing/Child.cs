using System.Diagnostics;
using System.Text;

namespace Satchel.Testing;

/// <summary>What a finished program printed.</summary>
public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts the exit code, showing all that was printed if it is another.</summary>
    public Outcome Exits(int code)
    {
        Assert.True(ExitCode == code, $"Expected exit code {code}, but got {ExitCode}.\n{Output}\n{Error}");
        return this;
    }
}

/// <summary>A process that a test started, and stops by its id.</summary>
public sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private readonly Task _drained;

    public Child(
        string program,
        IEnumerable<string> arguments,
        string? input = "",
        IReadOnlyDictionary<string, string?>? environment = null
    )
    {
        TestRun.NeedsProcess();
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string?>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _drained = Task.WhenAll(Drain(_process.StandardOutput, _output), Drain(_process.StandardError, _error));
        if (input is not null)
        {
            _ = Feed(input);
        }
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>Standard output so far.</summary>
    public string Output => Snapshot(_output);

    /// <summary>Standard error so far.</summary>
    public string Error => Snapshot(_error);

    public static async Task<Outcome> RunAsync(string program, IEnumerable<string> arguments, string input = "")
    {
        using var child = new Child(program, arguments, input);
        return await child.WaitAsync();
    }

    public async Task<Outcome> WaitAsync(TimeSpan? patience = null)
    {
        await Task.WhenAll(_process.WaitForExitAsync(TestRun.Ct), _drained).WaitAsync(patience ?? TimeSpan.FromMinutes(3), TestRun.Ct);
        return new Outcome(_process.ExitCode, Output, Error);
    }

    /// <summary>Ends it at once, as <c>kill -9</c> does.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private static async Task Drain(StreamReader reader, StringBuilder text)
    {
        var buffer = new char[16_384];
        while (await reader.ReadAsync(buffer) is > 0 and var read)
        {
            lock (text)
            {
                text.Append(buffer, 0, read);
            }
        }
    }

    private async Task Feed(string input)
    {
        await using var stream = _process.StandardInput.BaseStream;
        await stream.WriteAsync(Encoding.UTF8.GetBytes(input));
    }
}
