namespace Satchel.Groat.Node;

/// <summary>Follows one peer's chain: headers first, and bodies only once those headers show more work than this node's tip.</summary>
internal sealed class BlockDownload(Peer peer, int queuedHeaders)
{
    private readonly Branch _branch = new(queuedHeaders);
    private readonly Dictionary<Hash, (int Size, long AskedAt)> _inFlight = [];
    private BlockHeader? _announced;
    private bool _awaitsHeaders;
    private bool _isFetching;
    private long _progressAt;

    public bool IsBusy => _awaitsHeaders || _isFetching;

    /// <summary>The height that its checked headers reach, while they are being caught up with.</summary>
    public long Height => IsBusy ? _branch.Height : 0;

    public bool IsStalled(long now) => (_awaitsHeaders || _inFlight.Count > 0) && now - _progressAt > PeerLimits.Stall;

    /// <summary>Timed from the request and not from the last block, so that a trickle cannot hold up the other peers.</summary>
    public bool IsBringing(Hash hash, long now) => _inFlight.TryGetValue(hash, out var asked) && now - asked.AskedAt <= PeerLimits.Patience;

    /// <summary>Only the latest counts, and it is looked at when the work in hand is done.</summary>
    public void Announced(BlockHeader tip) => _announced = tip;

    public void Headers(NodeState state, BlockHeader[] headers, long now)
    {
        if (!_awaitsHeaders)
        {
            throw PeerProtocol.Breach("It sent headers that were not asked for.");
        }

        _awaitsHeaders = false;
        var more = _branch.Extend(state, headers) && headers.Length == Messages.Headers.MaxItems;
        var better = _branch.Work > state.Reader.Tip.Work;
        if (more && !(better && _branch.CutAt is not null))
        {
            AskForHeaders(state.Reader, now);
        }
        else
        {
            _isFetching = better;
        }
    }

    public void Arrived(Hash hash, long now)
    {
        if (_inFlight.Remove(hash))
        {
            _progressAt = now;
        }
    }

    /// <summary>Gives up the branch. The peer's next announcement starts it again.</summary>
    public void Abandon() => _branch.Clear();

    public void Advance(NodeState state, Func<Hash, bool> isComing, long now)
    {
        if (_isFetching)
        {
            Fetch(state.Reader, isComing, now);
        }

        if (IsBusy || _announced is not { } tip)
        {
            return;
        }

        _announced = null;
        var hash = tip.ComputeHash();
        if (Branch.Has(state.Reader, hash))
        {
            _branch.Clear();
            return;
        }

        if (hash != _branch.End && !_branch.Joins(state.Reader, tip))
        {
            AskForHeaders(state.Reader, now);
        }
        else if ((hash == _branch.End || _branch.Extend(state, [tip])) && _branch.Work > state.Reader.Tip.Work)
        {
            _isFetching = true;
            Fetch(state.Reader, isComing, now);
        }
    }

    private void Fetch(LedgerReader reader, Func<Hash, bool> isComing, long now)
    {
        var (request, bytes, wasIdle) = (new List<Hash>(), _inFlight.Values.Sum(asked => asked.Size), _inFlight.Count == 0);
        while (_branch.Missing.TryPeek(out var next))
        {
            if (!Branch.Has(reader, next.Hash))
            {
                // Waiting behind a block that another peer brings, and not skipping it, keeps bodies arriving in order.
                if (_inFlight.Count == Messages.GetBlocks.MaxItems || bytes + next.Size > PeerProtocol.WindowBytes || isComing(next.Hash))
                {
                    break;
                }

                _inFlight[next.Hash] = (next.Size, now);
                bytes += next.Size;
                request.Add(next.Hash);
            }

            _branch.Missing.Dequeue();
        }

        if (request.Count > 0)
        {
            _progressAt = wasIdle ? now : _progressAt;
            peer.Send(Messages.GetBlocks.ToFrame(request));
        }

        _isFetching = _inFlight.Count > 0 || _branch.Missing.Count > 0;
        if (!_isFetching && _branch.CutAt is not null)
        {
            _branch.Resume(reader);
            AskForHeaders(reader, now);
        }
    }

    private void AskForHeaders(LedgerReader reader, long now)
    {
        // The branch's end leads, so that the answer goes on from there even if this node's own chain has turned away since.
        List<Hash> locator = _branch.End is { } end ? [end, .. ChainServer.Locator(reader)] : [.. ChainServer.Locator(reader)];
        (_awaitsHeaders, _progressAt) = (true, now);
        peer.Send(Messages.GetHeaders.ToFrame(locator));
    }
}
