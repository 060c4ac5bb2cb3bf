namespace Satchel.Groat.Node;

/// <summary>Groat with its private, in-process chain.</summary>
public static class EmbeddedGroat
{
    public static IChain CreateChain() => new GroatChain();
}
