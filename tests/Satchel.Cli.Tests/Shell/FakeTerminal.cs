namespace Satchel.Cli.Tests;

/// <summary>Piped input, or with <paramref name="answers"/> a person who types them.</summary>
internal sealed class FakeTerminal(Dictionary<string, string?> variables, byte[] input, Queue<string>? answers) : ITerminal
{
    public TextWriter Output { get; init; } = new StringWriter { NewLine = "\n" };

    public TextWriter Error { get; } = new StringWriter { NewLine = "\n" };

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen => false;

    public bool IsInteractive => answers is not null;

    /// <summary>Runs while the command waits for an answer.</summary>
    public Action? AtPrompt { get; set; }

    public string? Variable(string name) => variables.GetValueOrDefault(name);

    public byte[] ReadInput(int limit, string what) => InputFile.Read(new MemoryStream(input), limit, what);

    public string? ReadLine()
    {
        AtPrompt?.Invoke();
        return answers!.TryDequeue(out var answer) ? answer : null;
    }

    public Secret ReadHidden()
    {
        Error.WriteLine();
        return Secret.FromText(answers!.TryDequeue(out var answer) ? answer : "");
    }
}

/// <summary>Output that goes nowhere, as on a full disk.</summary>
internal sealed class BrokenWriter : StringWriter
{
    public override void Flush() => throw new IOException("No space left on device");
}
