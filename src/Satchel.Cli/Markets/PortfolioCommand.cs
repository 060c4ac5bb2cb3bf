namespace Satchel.Cli;

internal static class PortfolioCommand
{
    public static SatchelCommand Create() => new("portfolio", "In the making.", [], []);
}
