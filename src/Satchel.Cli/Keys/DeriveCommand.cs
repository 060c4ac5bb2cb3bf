namespace Satchel.Cli;

internal static class DeriveCommand
{
    public static SatchelCommand Create() => new("derive", "In the making.", [], []);
}
