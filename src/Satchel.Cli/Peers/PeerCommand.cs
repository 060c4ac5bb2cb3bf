namespace Satchel.Cli;

internal static class PeerCommand
{
    public static SatchelCommand Create() => new("peer", "In the making.", [], []);
}
