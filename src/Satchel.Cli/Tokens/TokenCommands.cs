namespace Satchel.Cli;

internal static class TokenCommands
{
    public static SatchelCommand Create() => new("token", "In the making.", [], []);
}
