namespace Satchel.Cli;

internal static class LogsCommand
{
    public static SatchelCommand Create() => new("logs", "In the making.", [], []);
}
