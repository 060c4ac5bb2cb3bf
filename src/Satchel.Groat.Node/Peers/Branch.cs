using System.Numerics;

namespace Satchel.Groat.Node;

/// <summary>
/// A peer's checked headers whose blocks this node lacks. Past its capacity it goes on checking and adding up work, but keeps
/// nothing, so that a fork of any depth is weighed in bounded memory. The rest is asked for again once the kept part is stored.
/// </summary>
internal sealed class Branch(int capacity)
{
    private List<BlockHeader> _ancestors = [];

    /// <summary>The blocks to fetch, oldest first.</summary>
    public Queue<(Hash Hash, int Size)> Missing { get; } = [];

    /// <summary>The last header that was checked.</summary>
    public Hash? End { get; private set; }

    /// <summary>The last header that was kept, if later ones were not.</summary>
    public Hash? CutAt { get; private set; }

    public BigInteger Work { get; private set; }

    public long Height => _ancestors is [var last, ..] ? last.Height : 0;

    public bool Joins(LedgerReader reader, BlockHeader header) => header.Parent == End || reader.Header(header.Parent) is not null;

    /// <summary>Checks headers and takes them on. False if it stopped at one that is ahead of the clock, which is nobody's fault.</summary>
    public bool Extend(NodeState state, IReadOnlyList<BlockHeader> headers)
    {
        if (headers is [var first, ..] && first.Parent != End)
        {
            Restart(state.Reader, state.Reader.Header(first.Parent) ?? throw PeerProtocol.Breach("Its headers join no known block."));
        }

        foreach (var header in headers)
        {
            if (HeaderRules.Check(state.Genesis, _ancestors, header) is { } violation)
            {
                throw PeerProtocol.Breach(violation);
            }

            if (HeaderRules.CheckClock(header, state.Now) is not null)
            {
                return false;
            }

            var hash = header.ComputeHash();
            if (!Has(state.Reader, hash))
            {
                Keep(hash, header);
            }

            (End, Work) = (hash, Work + Targets.Work(header.Target));
            _ancestors = [header, .. _ancestors.Take(HeaderRules.AncestorCount - 1)];
        }

        return true;
    }

    /// <summary>Forgets what was not kept, once all that was is stored.</summary>
    public void Resume(LedgerReader reader)
    {
        if (CutAt is { } cut && reader.Header(cut) is { } entry)
        {
            Restart(reader, entry);
        }
        else
        {
            Clear();
        }
    }

    public void Clear()
    {
        Missing.Clear();
        (_ancestors, End, CutAt, Work) = ([], null, null, 0);
    }

    /// <summary>Whether the ledger has a block of a peer's best chain. That chain holding an invalid one is a breach.</summary>
    public static bool Has(LedgerReader reader, Hash hash) => reader.Header(hash) is { } entry && Valid(entry);

    private static bool Valid(HeaderEntry entry) =>
        entry.Invalid ? throw PeerProtocol.Breach(new Violation(Rule.InvalidBranch, $"Its chain holds block {entry.Hash}.")) : true;

    private void Keep(Hash hash, BlockHeader header)
    {
        if (CutAt is null && Missing.Count < capacity)
        {
            Missing.Enqueue((hash, Block.OffsetOf((int)header.Count)));
        }
        else
        {
            CutAt ??= header.Parent;
        }
    }

    private void Restart(LedgerReader reader, HeaderEntry start)
    {
        Valid(start);
        Clear();
        (_ancestors, End, Work) = (reader.Ancestors(start), start.Hash, start.Work);
    }
}
