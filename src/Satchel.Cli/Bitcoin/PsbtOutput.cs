using System.CommandLine;
using System.Text.Json.Nodes;
using NBitcoin;

namespace Satchel.Cli;

/// <summary>Where a PSBT command's result goes: alone to standard output, so that it can be piped, or to a new file.</summary>
internal sealed class PsbtOutput(string help = "Write the PSBT to this new file, in binary.")
{
    public Option<string?> Option { get; } = Parts.Text("--out", "FILE", help);

    /// <summary>Refuses a name that cannot be used, before the user is asked anything.</summary>
    public void Check(Invocation run)
    {
        if (run.Get(Option) is { } path && (string.IsNullOrWhiteSpace(path) || path == "-"))
        {
            throw SatchelException.BadInput("usage", "--out takes the name of a new file. Leave it out to print the result.");
        }

        if (Path.Exists(run.Get(Option)))
        {
            throw SatchelException.Failed(
                "file-exists",
                $"'{run.Get(Option)}' exists already, and Satchel does not overwrite it. Choose another name."
            );
        }
    }

    public int Print(Invocation run, PSBT psbt, JsonObject json)
    {
        var bytes = psbt.ToBytes();
        var text = Convert.ToBase64String(bytes);
        json["psbt"] = text;
        return Print(run, json, text, bytes);
    }

    public int Print(Invocation run, JsonObject json, string text, byte[] content)
    {
        Check(run);
        var path = run.Get(Option);
        if (path is not null)
        {
            PrivateFile.Create(path, content);
        }

        json["file"] = path;
        return run.Printer.Result(json, page => page.Line(path is null ? text : $"Wrote {path}."));
    }
}
