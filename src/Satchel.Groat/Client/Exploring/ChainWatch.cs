namespace Satchel.Groat;

/// <summary>One look at a chain.</summary>
internal sealed record ChainSight(Genesis Genesis, NodeStatus Status, IReadOnlyList<PeerReport> Peers, ChainPlace Place, ChainView View)
{
    /// <summary>The last block that was seen as the tip, and later found to have left the best chain.</summary>
    public BlockHeader? Undone { get; init; }
}

/// <summary>
/// Follows a chain for an explorer. A look costs one status while nothing changes. The connection is made anew after a failure, so a
/// node may stop, come back with another chain, or hand the embedded chain back.
/// </summary>
internal sealed class ChainWatch(Func<CancellationToken, Task<IGateway>> connect) : IAsyncDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private IGateway? _gateway;
    private ChainSight? _last;
    private bool _disposed;

    public Task<ChainSight> LookAsync(ChainPlace place, CancellationToken cancellation) =>
        UseAsync(async gateway => _last = await LookAsync(gateway, place, cancellation), cancellation);

    public Task<ChainPlace> SearchAsync(string text, CancellationToken cancellation) =>
        UseAsync(gateway => gateway.SearchAsync(text, cancellation), cancellation);

    public async ValueTask DisposeAsync()
    {
        await _turn.WaitAsync();
        _disposed = true;
        await DropAsync();
        _turn.Release();
    }

    // The status is read first, so whatever happens while the view loads shows as a change at the next look.
    private async Task<ChainSight> LookAsync(IGateway gateway, ChainPlace place, CancellationToken cancellation)
    {
        var status = await gateway.StatusAsync(cancellation);
        var last = _last?.Genesis.Hash == gateway.Genesis.Hash ? _last : null;
        var undone = last?.Undone;
        if (last?.Status.Tip is { } old && old != status.Tip && status.Tip.Parent != old.ComputeHash())
        {
            undone = (await gateway.HeadersAsync(old.Height + 1, 1, cancellation)).Contains(old) ? undone : old;
        }

        // One payment can replace another, so only an empty pool is known to be the same.
        var isSame =
            last is not null
            && (last.Place, last.Status.Tip) == (place, status.Tip)
            && (last.View.IsMined || (last.Status.Activity?.Pending ?? 0, status.Activity?.Pending ?? 0) == (0, 0));
        var view = isSame ? last!.View : await gateway.LoadAsync(place, status.Tip.Height, cancellation);
        var peers = view is ChainOverview && status.Activity?.Peers > 0 ? await gateway.PeersAsync(cancellation) : [];
        return new ChainSight(gateway.Genesis, status, peers, place, view) { Undone = undone };
    }

    private async Task<T> UseAsync<T>(Func<IGateway, Task<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            while (true)
            {
                var isFresh = _gateway is null;
                try
                {
                    return await work(_gateway ??= await connect(cancellation));
                }
                catch (SatchelException error) when (error is EndpointException || error.Code == "wrong-network")
                {
                    await DropAsync();
                    if (isFresh || error.Code == "timeout")
                    {
                        throw;
                    }
                }
            }
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task DropAsync()
    {
        if (Interlocked.Exchange(ref _gateway, null) is { } gateway)
        {
            await gateway.DisposeAsync();
        }
    }
}
