using Satchel.Groat;

namespace Satchel.Web;

/// <summary>Carries a look at a chain to the explorer's components, whose parameters must be public.</summary>
public sealed class ExplorerScene
{
    internal ExplorerScene(ChainSight sight) => Sight = sight;

    internal ChainSight Sight { get; }
}

/// <summary>Carries a list of movements, and the account from whose side they are seen, if any.</summary>
public sealed class ExplorerRows
{
    internal ExplorerRows(IReadOnlyList<Movement> movements, AccountId? owner = null) => (Movements, Owner) = (movements, owner);

    internal IReadOnlyList<Movement> Movements { get; }

    internal AccountId? Owner { get; }
}
