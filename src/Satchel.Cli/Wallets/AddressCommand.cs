namespace Satchel.Cli;

internal static class AddressCommand
{
    public static SatchelCommand Create() => new("address", "In the making.", [], []);
}
