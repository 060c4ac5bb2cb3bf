namespace Satchel.Cli;

internal static class AccountCommands
{
    public static SatchelCommand[] All() => [];
}
