namespace Satchel.Cli;

internal static class ExplainCommand
{
    public static SatchelCommand Create() => new("explain", "In the making.", [], []);
}
