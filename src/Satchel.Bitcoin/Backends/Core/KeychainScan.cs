using System.Diagnostics;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Takes one keychain's scan through the blocks to the tip, and through the mempool.</summary>
/// <param name="node">The node.</param>
/// <param name="keychain">The addresses.</param>
/// <param name="path">Where the state is saved. The caller holds its lock.</param>
/// <param name="stored">What was saved there.</param>
/// <param name="mayRead">Whether to read the blocks from a height on.</param>
internal sealed class KeychainScan(
    CoreNode node,
    Keychain keychain,
    string path,
    ScanState? stored,
    Func<NodeChain, long, Task<bool>> mayRead
)
{
    private const int Attempts = 200;
    private static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _sinceSave = Stopwatch.StartNew();
    private bool _isChanged;
    private bool _isOutOfReach;

    public ScanState? State { get; private set; } = stored;

    /// <summary>The node's chain when it was last asked.</summary>
    public NodeChain? Chain { get; private set; }

    public static EndpointException ChainMoving() =>
        new("chain-moving", "The node's chain changes faster than it can be read. Try again when it has settled.");

    /// <summary>Null if it needs blocks that are pruned or too many, or if its snapshot's block has left the chain.</summary>
    public async Task<Activity?> RunAsync(CancellationToken cancellation)
    {
        try
        {
            for (var attempt = 0; attempt < Attempts && !_isOutOfReach; attempt++)
            {
                // A public mempool never stands still, so only the first attempts insist on it.
                if (await TryAsync(insist: attempt < 3, cancellation) is { } activity)
                {
                    return activity;
                }
            }

            return _isOutOfReach ? null : throw ChainMoving();
        }
        catch (SatchelException error) when (error.Code == "pruned-node")
        {
            return null;
        }
        finally
        {
            Save();
        }
    }

    /// <summary>Null if the node moved on meanwhile. What was done until then is kept.</summary>
    private async Task<Activity?> TryAsync(bool insist, CancellationToken cancellation)
    {
        Chain = await node.ChainAsync(cancellation);
        var reader = new BlockReader(node, Chain.Tip);
        if (await AlignAsync(reader, cancellation) is not { } state)
        {
            return null;
        }

        var watched = Watchlist.Of(keychain, state);
        if (!await SweepAsync(reader, state, state.Main, watched, [0, 0], cancellation))
        {
            return null;
        }

        for (var hasMempool = false; ;)
        {
            if (state.Wider is not null || watched.Needed.Zip(state.Main.Addresses).Any(count => count.First > count.Second))
            {
                state.Wider ??= new Sweep(state.Start - 1, watched.Addresses);
                if (!await SweepAsync(reader, state, state.Wider, watched, state.Main.Addresses, cancellation))
                {
                    return null;
                }

                (state.Main, state.Wider, hasMempool, _isChanged) = (state.Wider, null, false, true);
                state.Strangers.Clear();
            }
            else if (hasMempool)
            {
                return ActivityOf(state, watched);
            }
            else if (!(hasMempool = await new MempoolScan(node, state, watched, Changed).TryAsync(insist, cancellation)))
            {
                return null;
            }

            watched = Watchlist.Of(keychain, state, watched.Addresses);
        }
    }

    /// <summary>Makes the state one of the chain that ends in the reader's tip.</summary>
    private async Task<ScanState?> AlignAsync(BlockReader reader, CancellationToken cancellation)
    {
        var birthday = Math.Max(0, keychain.Birthday?.ToUnixTimeSeconds() ?? 0);
        var known = State?.Birthday <= birthday ? State : null;

        // A birthday that was given later spares the rest of the blocks before it, unless a payment has shown it to be wrong.
        if (
            known is { Snapshot: null, Findings.Count: 0 }
            && known.Birthday < birthday
            && known.Main.Height < reader.Tip.Height - BlockReader.Stride
            && known.Main.Height < await ScanStart.HeightAsync(reader, node, keychain.Birthday, cancellation) - 1
        )
        {
            known = null;
        }

        if (known?.Anchor == reader.Tip)
        {
            return known;
        }

        var fork = known is null ? null : await ScanStart.ForkAsync(node, known.Anchor, cancellation);
        if (known?.Snapshot is { } snapshot && !(fork?.Height >= snapshot.Height))
        {
            _isOutOfReach = true;
            return null;
        }

        if (known is null || fork is null)
        {
            var start = await ScanStart.HeightAsync(reader, node, keychain.Birthday, cancellation);
            var sweep = new Sweep(start - 1, Watchlist.Of(keychain, null).Addresses);
            known = new ScanState
            {
                Birthday = birthday,
                Start = start,
                Anchor = reader.Tip,
                Main = sweep,
            };
        }
        else if (
            fork.Height > reader.Tip.Height
            || await reader.IdsAsync(fork.Height, fork.Height, cancellation) is not [var own]
            || own != fork
        )
        {
            return null;
        }
        else if (fork != known.Anchor)
        {
            known.RewindTo(fork);
        }

        (known.Anchor, _isChanged) = (reader.Tip, true);
        return State = known;
    }

    /// <summary>Takes a sweep to the tip. The first <paramref name="done"/> addresses of each branch need no search.</summary>
    private async Task<bool> SweepAsync(
        BlockReader reader,
        ScanState state,
        Sweep sweep,
        Watchlist watched,
        int[] done,
        CancellationToken cancellation
    )
    {
        if (sweep.Height < reader.Tip.Height && !await mayRead(Chain!, sweep.Height + 1))
        {
            _isOutOfReach = true;
            return false;
        }

        while (sweep.Height < reader.Tip.Height)
        {
            Report(state, sweep);
            if (
                await reader.IdsAsync(sweep.Height + 1, Math.Min(reader.Tip.Height, sweep.Height + BlockReader.Stride), cancellation)
                is not { } ids
            )
            {
                return false;
            }

            // Filters are tested as their turn comes, since each block may widen the watchlist for the next.
            var filters = await reader.FiltersAsync(ids, cancellation);
            var scripts = watched.ScriptsPast(done);
            var likely = ids.Where((id, index) => filters[index] is not { } filter || BlockFilter.MayHold(filter, id.Hash, scripts));
            await foreach (var block in reader.BlocksAsync(likely, cancellation))
            {
                foreach (var (position, transaction) in block.Transactions.Index().Where(pair => watched.Note(pair.Item)))
                {
                    // A copy, so that the block's bytes are let go.
                    var copy = new TransactionOutline(transaction.ToBytes(), 0, isAlone: true);
                    state.Findings[copy.Id] = new Finding(copy, new Placement(block.Id, block.Time, position));
                }

                scripts = watched.Addresses.Sum() - done.Sum() > scripts.Count ? watched.ScriptsPast(done) : scripts;
                sweep.Height = block.Id.Height;
                if (Changed())
                {
                    Report(state, sweep);
                }
            }

            sweep.Height = ids[^1].Height;
            Changed();
        }

        return true;
    }

    private void Report(ScanState state, Sweep sweep)
    {
        var left = state.Anchor.Height - sweep.Height;
        if (left > 0 && (left >= BlockReader.Stride || !node.IsLocal))
        {
            node.Connection.Progress?.Invoke(
                $"Scanning block {sweep.Height + 1:N0} of {state.Anchor.Height:N0}{(sweep == state.Wider ? " again, for more addresses" : "")}: "
                    + $"{left:N0} to go"
            );
        }
    }

    /// <summary>Saves from time to time, and says whether it did.</summary>
    private bool Changed()
    {
        _isChanged = true;
        var isDue = _sinceSave.Elapsed > SaveEvery;
        if (isDue)
        {
            Save();
        }

        return isDue;
    }

    private void Save()
    {
        if (_isChanged)
        {
            ScanFile.Save(path, State!);
            _isChanged = false;
            _sinceSave.Restart();
        }
    }

    private static Activity ActivityOf(ScanState state, Watchlist watched)
    {
        var needed = watched.Needed;
        var own = state.Findings.Values.Where(found => watched.Touches(found.Outline, needed)).ToList();
        var ordered = own.Where(found => found.Place is not null)
            .OrderBy(found => (found.Place!.Block.Height, found.Place.Position))
            .ToList();
        var waiting = own.Where(found => found.Place is null).ToDictionary(found => found.Outline.Id);
        while (waiting.Count > 0)
        {
            var ready = waiting
                .Values.Where(found => !found.Outline.Spent.Any(point => waiting.ContainsKey(point.Hash)))
                .OrderBy(found => found.Outline.Id)
                .ToList();
            ready.ForEach(found => waiting.Remove(found.Outline.Id));
            ordered.AddRange(ready);
        }

        Dictionary<uint256, Transaction> earlier = [];
        List<ObservedTransaction> observed = [];
        foreach (var found in ordered)
        {
            var seen = found.ToObserved();
            observed.Add(seen with { Fee = TransactionSearch.FeeOf(seen.Transaction, earlier) });
            earlier[found.Outline.Id] = seen.Transaction;
        }

        return new Activity(state.Anchor.Height, observed) { Snapshot = state.Snapshot };
    }
}
