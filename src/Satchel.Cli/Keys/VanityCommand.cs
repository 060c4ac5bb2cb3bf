namespace Satchel.Cli;

internal static class VanityCommand
{
    public static SatchelCommand Create() => new("vanity", "In the making.", [], []);
}
