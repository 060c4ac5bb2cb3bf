namespace Satchel.Wallet;

/// <summary>A <c>.env</c> file: <c>NAME=value</c> lines, with optional <c>export</c>, quotes and comments. Nothing in it is expanded.</summary>
internal static class EnvFile
{
    public const int MaxBytes = 1 << 16;

    public static Dictionary<string, string> Read(string path) => Parse(TextFile.Read(path, MaxBytes, "The environment file"));

    public static Dictionary<string, string> Parse(string text)
    {
        var variables = new Dictionary<string, string>();
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line.Length == 0 || line[0] == '#')
            {
                continue;
            }

            var parts = (line.StartsWith("export ", StringComparison.Ordinal) ? line[7..] : line).Split(
                '=',
                2,
                StringSplitOptions.TrimEntries
            );
            if (parts is not [{ Length: > 0 } name, var value] || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.' or '-'))
            {
                throw Bad(index, "is not of the form NAME=value");
            }

            variables[name] = value is ['"' or '\'', ..]
                ? value.IndexOf(value[0], 1) is > 0 and var end
                    ? value[1..end]
                    : throw Bad(index, "opens a quote and does not close it")
                : value.Split([" #", "\t#"], 2, StringSplitOptions.TrimEntries)[0];
        }

        return variables;
    }

    private static SatchelException Bad(int index, string why) =>
        SatchelException.BadInput("bad-env-file", $"Line {index + 1} of the environment file {why}.");
}
