namespace Satchel.Cli;

internal static class ScriptCommands
{
    public static SatchelCommand Create() => new("script", "In the making.", [], []);
}
