namespace Satchel.Groat.Node;

/// <summary>Blocks that came before their parents, with who sent each. The oldest makes room, and can be fetched again.</summary>
internal sealed class Orphans
{
    private readonly List<(Block Block, Peer Sender)> _held = [];

    public void Add(Block block, Peer sender)
    {
        if (!_held.Exists(orphan => orphan.Block.Hash == block.Hash))
        {
            _held.Add((block, sender));
        }

        while (
            _held.Count > PeerLimits.Orphans || _held.Sum(orphan => Block.OffsetOf(orphan.Block.Payments.Count)) > PeerLimits.OrphanBytes
        )
        {
            _held.RemoveAt(0);
        }
    }

    public List<(Block Block, Peer Sender)> TakeChildren(Hash parent)
    {
        var children = _held.FindAll(orphan => orphan.Block.Header.Parent == parent);
        _held.RemoveAll(children.Contains);
        return children;
    }
}
