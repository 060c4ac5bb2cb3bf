namespace Satchel.Cli;

internal static class GroatCommands
{
    public static SatchelCommand Create() => new("groat", "In the making.", [], []);
}
