namespace Satchel.Groat.Node;

/// <summary>Every peer's download, and the way of a block from a peer into the ledger.</summary>
internal sealed class BlockRelay(FullNode node, int queuedHeaders, Action<Peer, SatchelException> blame)
{
    private readonly Dictionary<Peer, BlockDownload> _downloads = [];
    private readonly Orphans _orphans = new();

    public long BestKnownHeight =>
        _downloads.Values.Select(download => download.Height).Append(node.Use(state => state.Reader.Tip.Header.Height)).Max();

    public BlockDownload this[Peer peer] => _downloads[peer];

    public void Add(Peer peer) => _downloads.Add(peer, new BlockDownload(peer, queuedHeaders));

    public void Remove(Peer peer) => _downloads.Remove(peer);

    public void Advance(Peer peer, NodeState state, long now) =>
        _downloads[peer].Advance(state, hash => _downloads.Values.Any(download => download.IsBringing(hash, now)), now);

    public void Received(Peer peer, Block block, long now)
    {
        _downloads[peer].Arrived(block.Hash, now);
        var ready = new Queue<(Block Block, Peer Sender)>([(block, peer)]);
        while (ready.TryDequeue(out var next))
        {
            var violation = node.Add(next.Block).Violation;
            switch (violation?.Code)
            {
                case null:
                    _orphans.TakeChildren(next.Block.Hash).ForEach(ready.Enqueue);
                    break;
                case Rule.UnknownParent:
                    Hold(next.Block, next.Sender);
                    break;
                case Rule.TimeTooNew:
                    _downloads.GetValueOrDefault(next.Sender)?.Abandon();
                    break;
                default:
                    blame(next.Sender, PeerProtocol.Breach(violation));
                    break;
            }
        }
    }

    // Without its parent only this much can be checked. A wrong body must not take the place of the right one.
    private void Hold(Block block, Peer sender)
    {
        var violation =
            block.Hash.IsAtMost(block.Header.Target) && block.Header.Target.IsAtMost(node.Genesis.Settings.Target)
                ? BodyRules.CheckMatch(block)
                : new Violation(Rule.BadProofOfWork, $"Block {block.Hash} does not meet a target that this network allows.");
        if (violation is not null)
        {
            blame(sender, PeerProtocol.Breach(violation));
            return;
        }

        _orphans.Add(block, sender);
        _downloads.GetValueOrDefault(sender)?.Announced(block.Header);
    }
}
