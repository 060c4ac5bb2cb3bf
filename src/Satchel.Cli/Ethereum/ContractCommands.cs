namespace Satchel.Cli;

internal static class ContractCommands
{
    public static SatchelCommand[] All() => [];
}
