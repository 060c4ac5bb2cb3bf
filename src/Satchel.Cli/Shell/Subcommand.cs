using System.CommandLine;

namespace Satchel.Cli;

/// <summary>A command that is built only if it may be run, so that no other's code and libraries load.</summary>
internal sealed class Subcommand(string name, Func<SatchelCommand> create)
{
    private readonly string _name = name;
    private readonly Func<SatchelCommand> _create = create;

    /// <summary>The one that <paramref name="word"/> names; if it names none, all of them, for help and hints.</summary>
    public static Symbol[] Build(string? word, Subcommand[] all) =>
        Array.Find(all, one => one._name == word) is { } named ? [named._create()] : Array.ConvertAll(all, one => (Symbol)one._create());
}
