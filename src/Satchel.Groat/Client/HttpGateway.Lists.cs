namespace Satchel.Groat;

// The routes that answer a page at a time. No reply may hold more than was asked for.
internal sealed partial class HttpGateway
{
    public async Task<HistorySlice> HistorySliceAsync(AccountId account, Position? before, int limit, CancellationToken cancellation)
    {
        var reply = await _api.GetAsync(
            $"accounts/{account}/history?limit={limit}{(before is null ? "" : $"&before={before}")}",
            cancellation
        );
        var slice = new HistorySlice(
            reply["pending"].ToPage(limit, ApiReplies.ToMovement),
            reply["confirmed"].ToPage(limit, ApiReplies.ToMovement),
            reply["next"].OrNull is { } next ? Position.TryParse(next.Text) ?? throw next.Not("a place in the chain") : null
        );
        return slice.Pending.Concat(slice.Confirmed).All(movement => movement.Payee == account || movement.Payment?.Terms.Payer == account)
            ? slice
            : throw EndpointException.BadReply("the history holds another account's payment");
    }

    public async Task<IReadOnlyList<BlockHeader>> HeadersAsync(long before, int limit, CancellationToken cancellation)
    {
        var reply = await _api.GetAsync($"blocks?before={before}&limit={limit}", cancellation);
        var headers = reply["blocks"].ToPage(limit, block => block["raw"].ToHeader());
        return
            headers.TrueForAll(header => header.Height < before && HasWork(header))
            && headers.Zip(headers.Skip(1)).All(pair => pair.First.Parent == pair.Second.ComputeHash())
            ? headers
            : throw EndpointException.BadReply("it sent other headers, or ones that lack work or do not form a chain");
    }

    public async Task<BlockSlice?> BlockSliceAsync(BlockName name, int offset, int limit, CancellationToken cancellation)
    {
        if (await _api.FindAsync($"blocks/{name}/payments?offset={offset}&limit={limit}", cancellation) is not { } reply)
        {
            return null;
        }

        var (header, payments) = (reply["header"]["raw"].ToHeader(), reply["payments"].ToPage(limit, ApiReplies.ToMovement));
        return
            name.Names(header)
            && HasWork(header)
            && header.Count <= Block.MaxPayments
            && payments.Count == Math.Clamp((long)header.Count - offset, 0, limit)
            && payments
                .Index()
                .All(row => row.Item.Payment is not null && row.Item.Inclusion?.Position == new Position(header.Height, offset + row.Index))
            ? new BlockSlice(header, reply["fees"].ToUnits(), payments)
            : throw EndpointException.BadReply("it sent another block, or other payments of it");
    }

    public async Task<PoolSlice> PoolAsync(int offset, int limit, CancellationToken cancellation)
    {
        var reply = await _api.GetAsync($"pool?offset={offset}&limit={limit}", cancellation);
        return new PoolSlice(reply["count"].ToIndex(), reply["payments"].ToPage(limit, item => Movement.Of(item.ToPayment(), null)));
    }

    public async Task<IReadOnlyList<PeerReport>> PeersAsync(CancellationToken cancellation) =>
        (await _api.GetAsync("peers", cancellation))["peers"].ToPage(MaxPage, ApiReplies.ToPeer);
}
