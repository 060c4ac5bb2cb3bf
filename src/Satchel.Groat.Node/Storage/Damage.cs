namespace Satchel.Groat.Node;

/// <summary>The error for stored data that the ledger cannot have written.</summary>
internal static class Damage
{
    public const string Code = "damaged-chain";

    public const string WayOut = "Restore its folder from a copy, or move the folder away to start a new chain; wallets are not affected.";

    public static SatchelException In(IStore store, string what) =>
        SatchelException.Failed(Code, $"There is damage to {store}: {what}. {WayOut}");
}
