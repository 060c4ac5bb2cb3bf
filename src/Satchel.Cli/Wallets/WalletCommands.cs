namespace Satchel.Cli;

internal static class WalletCommands
{
    public static SatchelCommand Create() => new("wallet", "In the making.", [], []);
}
