namespace Satchel.Cli;

internal static class CandleCommands
{
    public static SatchelCommand[] All() => [];
}
