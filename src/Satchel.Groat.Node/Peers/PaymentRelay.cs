using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>Fetches announced payments in batches, each from one peer, and in the order announced, which is that of their nonces.</summary>
internal sealed class PaymentRelay(FullNode node)
{
    private readonly Dictionary<Peer, Source> _sources = [];

    public static IEnumerable<Frame> Announcements(IEnumerable<Payment> payments) =>
        payments.Select(payment => payment.Id).Chunk(Messages.Inventory.MaxItems).Select(ids => Messages.Inventory.ToFrame(ids));

    public void Add(Peer peer) => _sources.Add(peer, new Source());

    public void Remove(Peer peer) => _sources.Remove(peer);

    public bool IsStalled(Peer peer, long now) =>
        _sources[peer] is { Asked.Count: > 0 } source && now - source.ProgressAt > PeerLimits.Stall;

    /// <summary>What finds no room is left for the peer's next announcement of its whole pool.</summary>
    public void Announced(Peer peer, Hash[] ids)
    {
        var wanted = _sources[peer].Wanted;
        var room = Math.Min(
            PeerLimits.WantedPerPeer - wanted.Count,
            PeerLimits.Wanted - _sources.Values.Sum(source => source.Wanted.Count)
        );
        foreach (var id in ids.Take(room))
        {
            wanted.Enqueue(id);
        }
    }

    public Frame Answer(Hash[] ids) => Messages.Payments.ToFrame(node.Use(state => ids.Select(state.Pool.Find).OfType<Payment>().ToList()));

    public void Received(Peer peer, Payment[] payments, long now)
    {
        var source = _sources[peer];
        if (!source.Asked.TryDequeue(out var asked) || !payments.All(payment => asked.Remove(payment.Id)))
        {
            throw PeerProtocol.Breach("It sent payments that were not asked for.");
        }

        // Only a rule that needs no accounts convicts the sender: its tip, its clock and its pool's policy may differ from this node's.
        source.ProgressAt = now;
        foreach (var (payment, admission) in payments.Zip(node.Submit(payments)))
        {
            if (admission.Violation is not null && PaymentRules.Check(node.Genesis, payment) is { } violation)
            {
                throw PeerProtocol.Breach(violation);
            }
        }
    }

    public void Advance(Peer peer, NodeState state, long now)
    {
        var source = _sources[peer];
        while (source.Wanted.Count > 0 && source.Asked.Count < PeerLimits.PaymentRequests && NextBatch(source, state, now) is [_, ..] batch)
        {
            source.ProgressAt = source.Asked.Count == 0 ? now : source.ProgressAt;
            source.Asked.Enqueue([.. batch]);
            peer.Send(Messages.GetPayments.ToFrame(batch));
        }
    }

    private List<Hash> NextBatch(Source source, NodeState state, long now)
    {
        // The one who waits keeps the time, or a peer could hold a payment back by announcing it again and again.
        var isPatient = now - (source.WaitingSince ??= now) <= PeerLimits.Patience;
        var coming = _sources.Values.Where(other => isPatient && other != source).SelectMany(other => other.Asked).ToList();
        var (batch, seen) = (new List<Hash>(), new HashSet<Hash>());

        // Skipping what another peer brings would let later nonces overtake it, and a pool holds only so many behind a gap.
        while (
            batch.Count < Messages.GetPayments.MaxItems && source.Wanted.TryPeek(out var id) && !coming.Exists(asked => asked.Contains(id))
        )
        {
            source.Wanted.Dequeue();
            source.WaitingSince = null;
            if (state.Pool.Find(id) is null && state.Reader.PositionOf(id) is null && seen.Add(id))
            {
                batch.Add(id);
            }
        }

        if (source.Wanted.Count < source.Wanted.Capacity / 4)
        {
            source.Wanted.TrimExcess();
        }

        return batch;
    }

    private sealed class Source
    {
        public Queue<Hash> Wanted { get; } = [];

        /// <summary>The requests that it has yet to answer, oldest first.</summary>
        public Queue<HashSet<Hash>> Asked { get; } = [];

        public long ProgressAt { get; set; }

        /// <summary>Since when its next payment has been on its way from another peer.</summary>
        public long? WaitingSince { get; set; }
    }
}
