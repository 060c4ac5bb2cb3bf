namespace Satchel.Cli;

internal static class PsbtCommands
{
    public static SatchelCommand Create() => new("psbt", "In the making.", [], []);
}
