using System.Diagnostics;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>One sync of one keychain against a Core node.</summary>
internal sealed class KeychainScan
{
    private const int Attempts = 200;
    private static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(5);

    private readonly CoreNode _node;
    private readonly Keychain _keychain;
    private readonly string _path;
    private readonly Stopwatch _sinceSave = Stopwatch.StartNew();
    private ScanState? _state;
    private bool _isChanged;

    private KeychainScan(CoreNode node, Keychain keychain, string path) =>
        (_node, _keychain, _path, _state) = (node, keychain, path, ScanFile.Load(path));

    public static async Task<Activity> RunAsync(CoreNode node, Keychain keychain, CancellationToken cancellation)
    {
        var path = ScanFile.PathOf(node.Connection.DataFolder, keychain);
        using var turn = await FileLock.AcquireAsync(
            path + ".lock",
            "this wallet's scan of the blocks",
            node.Connection.Progress,
            cancellation
        );
        var scan = new KeychainScan(node, keychain, path);
        try
        {
            for (var attempt = 0; attempt < Attempts; attempt++)
            {
                // A public mempool never stands still, so only the first attempts insist on it.
                if (await scan.TryAsync(insist: attempt < 3, cancellation) is { } activity)
                {
                    return activity;
                }
            }

            throw new EndpointException(
                "chain-moving",
                "The node's chain changes faster than it can be read. Try again when it has settled."
            );
        }
        finally
        {
            scan.Save();
        }
    }

    /// <summary>Null if the node moved on meanwhile. What was done until then is kept.</summary>
    private async Task<Activity?> TryAsync(bool insist, CancellationToken cancellation)
    {
        var reader = new BlockReader(_node, await _node.TipAsync(cancellation));
        if (await AlignAsync(reader, cancellation) is not { } state)
        {
            return null;
        }

        var watched = Watchlist.Of(_keychain, (state.Wider ?? state.Main).Addresses, state.Findings.Values);
        if (!await SweepAsync(reader, state, state.Main, watched, [0, 0], cancellation))
        {
            return null;
        }

        for (var hasMempool = false; ; )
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
            else if (!(hasMempool = await new MempoolScan(_node, state, watched, Changed).TryAsync(insist, cancellation)))
            {
                return null;
            }

            watched = Watchlist.Of(_keychain, watched.Addresses, state.Findings.Values);
        }
    }

    /// <summary>Makes the state one of the chain that ends in the reader's tip.</summary>
    private async Task<ScanState?> AlignAsync(BlockReader reader, CancellationToken cancellation)
    {
        var birthday = Math.Max(0, _keychain.Birthday?.ToUnixTimeSeconds() ?? 0);
        var known = _state?.Birthday <= birthday ? _state : null;
        if (known?.Anchor == reader.Tip)
        {
            return known;
        }

        var fork = known is null ? null : await ScanStart.ForkAsync(_node, known.Anchor, cancellation);
        if (known is null || fork is null)
        {
            var start = await ScanStart.HeightAsync(reader, _node, _keychain.Birthday, cancellation);
            var sweep = new Sweep(start - 1, Watchlist.Of(_keychain, [0, 0], []).Addresses);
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
        return _state = known;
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
        var (left, all) = (state.Anchor.Height - sweep.Height, state.Anchor.Height - state.Start + 1);
        if (left > 0 && (left >= BlockReader.Stride || !_node.IsLocal))
        {
            _node.Connection.Progress?.Invoke(
                $"Scanning block {sweep.Height + 1:N0} of {state.Anchor.Height:N0}{(sweep == state.Wider ? " again, for more addresses" : "")}: "
                    + $"{left:N0} to go{(state.Birthday == 0 && all > 20_000 ? ", as the wallet's age is unknown. It resumes if you stop it" : "")}"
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
            ScanFile.Save(_path, _state!);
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

        return new Activity(state.Anchor.Height, observed);
    }
}
