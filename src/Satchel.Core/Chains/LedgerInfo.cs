namespace Satchel.Core;

/// <summary>The very chain that a connection reaches. Each has a journal of its own.</summary>
/// <param name="Name">
/// In letters, digits and dashes. It is the same through every endpoint of a real chain. It differs for each instance of a fork, and
/// once a private network is started afresh, so that the payments of one are never sent to another.
/// </param>
/// <param name="Endpoint">A digest of the endpoint's URL, which may hold a secret.</param>
internal sealed record LedgerInfo(string Name, string Endpoint)
{
    public const string ForkInfix = "-fork-";

    /// <summary>The ledger of all scryp datagrams, which belong to no chain.</summary>
    public const string Datagrams = "scryp";

    /// <summary>Whether the node is a developer's own, whose blocks are undone on purpose and reach nobody else.</summary>
    public bool IsDevelopment { get; init; }

    /// <summary>Which of the network's endpoints answered; null for a chain in this process.</summary>
    public Endpoint? Node { get; init; }

    /// <summary>Whether a network's name does not lead back to the ledger of this name, so that no command should be sent there.</summary>
    public static bool IsPassing(string name) => name == Datagrams || name.Contains(ForkInfix, StringComparison.Ordinal);
}
