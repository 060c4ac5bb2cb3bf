namespace Satchel.Cli;

internal static class ScrypCommands
{
    public static SatchelCommand Create() => new("scryp", "In the making.", [], []);
}
