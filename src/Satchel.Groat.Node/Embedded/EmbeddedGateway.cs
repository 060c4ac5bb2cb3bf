using System.Numerics;

namespace Satchel.Groat.Node;

/// <summary>A node with no peers and no pool, over the chain in a data folder. While a real node holds that chain, it asks that one.</summary>
internal sealed class EmbeddedGateway(StoreLease lease, string dataFolder, Genesis genesis, TimeProvider clock) : IGateway
{
    private readonly InstantMiner _miner = new(clock);
    private Ledger? _ledger;
    private IStore? _opened;
    private Remembered? _status;

    public Genesis Genesis => genesis;

    private string? Stamp => RocksStore.Stamp(StoreLease.ChainFolder(dataFolder));

    public static async Task<IGateway> OpenAsync(Connection connection, TimeProvider clock, CancellationToken cancellation)
    {
        var lease = new StoreLease(connection, () => EmbeddedGroat.NewGenesis(clock));
        try
        {
            var genesis = await lease.UseAsync(
                store => new LedgerReader(store).Genesis,
                node => Task.FromResult(node.Genesis),
                cancellation
            );
            return new EmbeddedGateway(lease, connection.DataFolder, genesis, clock);
        }
        catch
        {
            await lease.DisposeAsync();
            throw;
        }
    }

    // An explorer asks every second. While nothing is written, that takes neither the lock nor an opening of the store.
    public Task<NodeStatus> StatusAsync(CancellationToken cancellation) =>
        _status is { Stamp: not null } known && known.Stamp == Stamp && !File.Exists(Holder.ApiPath(dataFolder))
            ? Task.FromResult(known.Status)
            : ReadAsync(
                reader =>
                {
                    var tip = reader.Tip;
                    var status = new NodeStatus($"Groat {BlockHeader.CurrentVersion}, embedded", tip.Header, tip.Work, Coin.UsualFee);
                    _status = new Remembered(Stamp, status);
                    return status;
                },
                node => node.StatusAsync(cancellation),
                cancellation
            );

    public Task<AccountReport> AccountAsync(AccountId account, CancellationToken cancellation) =>
        ReadAsync(
            reader =>
            {
                var state = reader.Account(account);
                return new AccountReport(state, state.Nonce, PendingChange: 0);
            },
            node => node.AccountAsync(account, cancellation),
            cancellation
        );

    // With no peers there is no other branch, so every block is final.
    public Task<ulong> SettledNonceAsync(AccountId account, CancellationToken cancellation) =>
        ReadAsync(reader => reader.Account(account).Nonce, node => node.SettledNonceAsync(account, cancellation), cancellation);

    public Task<IReadOnlyList<Movement>> HistoryAsync(AccountId account, int limit, CancellationToken cancellation) =>
        ReadAsync(reader => reader.HistoryPage(account, limit), node => node.HistoryAsync(account, limit, cancellation), cancellation);

    public Task<HistorySlice> HistorySliceAsync(AccountId account, Position? before, int limit, CancellationToken cancellation) =>
        ReadAsync(
            reader => reader.HistorySlice(account, before, limit),
            node => node.HistorySliceAsync(account, before, limit, cancellation),
            cancellation
        );

    public Task<Movement?> PaymentAsync(Hash id, CancellationToken cancellation) =>
        ReadAsync(reader => reader.FindPayment(id), node => node.PaymentAsync(id, cancellation), cancellation);

    public Task<Movement?[]> PaymentsAsync(IReadOnlyList<Hash> ids, CancellationToken cancellation) =>
        ReadAsync(reader => [.. ids.Select(id => reader.FindPayment(id))], node => node.PaymentsAsync(ids, cancellation), cancellation);

    public Task<InclusionProof?> ProofAsync(Hash id, CancellationToken cancellation) =>
        ReadAsync(reader => reader.FindProof(id), node => node.ProofAsync(id, cancellation), cancellation);

    public Task<Block?> BlockAsync(long height, CancellationToken cancellation) =>
        ReadAsync(reader => Find(reader, new(height)), node => node.BlockAsync(height, cancellation), cancellation);

    public Task<Block?> BlockAsync(Hash hash, CancellationToken cancellation) =>
        ReadAsync(reader => Find(reader, new(hash)), node => node.BlockAsync(hash, cancellation), cancellation);

    public Task<IReadOnlyList<BlockHeader>> HeadersAsync(long before, int limit, CancellationToken cancellation) =>
        ReadAsync(reader => reader.Headers(before, limit), node => node.HeadersAsync(before, limit, cancellation), cancellation);

    public Task<BlockSlice?> BlockSliceAsync(BlockName name, int offset, int limit, CancellationToken cancellation) =>
        ReadAsync(
            reader => reader.BlockSlice(name, offset, limit),
            node => node.BlockSliceAsync(name, offset, limit, cancellation),
            cancellation
        );

    public Task<PoolSlice> PoolAsync(int offset, int limit, CancellationToken cancellation) =>
        ReadAsync(_ => new PoolSlice(0, []), node => node.PoolAsync(offset, limit, cancellation), cancellation);

    public Task<IReadOnlyList<PeerReport>> PeersAsync(CancellationToken cancellation) =>
        ReadAsync(_ => [], node => node.PeersAsync(cancellation), cancellation);

    public async Task<Violation?> SubmitAsync(Payment payment, CancellationToken cancellation) =>
        (await SubmitAsync([payment], cancellation))[0];

    public async Task<Violation?[]> SubmitAsync(IReadOnlyList<Payment> payments, CancellationToken cancellation)
    {
        try
        {
            return await UseAsync(
                ledger => [.. payments.Chunk(Block.MaxPayments).SelectMany(chunk => _miner.Mine(ledger, chunk, cancellation))],
                node => node.SubmitAsync(payments, cancellation),
                cancellation
            );
        }
        catch (SatchelException error) when (error is not EndpointException)
        {
            // Even a chain that will not open leaves doubt: it may hold these bytes from an earlier try.
            throw InstantMiner.InDoubt(error);
        }
    }

    // The nonce is read and used within one turn, so faucets in several processes cannot collide.
    public Task<Hash> FaucetAsync(AccountId payee, BigInteger units, CancellationToken cancellation) =>
        UseAsync(
            ledger => _miner.Faucet(ledger, payee, units, cancellation),
            node => node.FaucetAsync(payee, units, cancellation),
            cancellation
        );

    public ValueTask DisposeAsync() => lease.DisposeAsync();

    private static Block? Find(LedgerReader reader, BlockName name) => reader.Locate(name) is { } hash ? reader.Block(hash) : null;

    private static SatchelException Replaced() =>
        SatchelException.Failed("wrong-network", "The Groat chain was started afresh during this command. Run it again.");

    private Task<T> ReadAsync<T>(Func<LedgerReader, T> read, Func<HttpGateway, Task<T>> ask, CancellationToken cancellation) =>
        UseAsync(ledger => read(ledger.Reader), ask, cancellation);

    private Task<T> UseAsync<T>(Func<Ledger, T> work, Func<HttpGateway, Task<T>> ask, CancellationToken cancellation) =>
        lease.UseAsync(
            store =>
            {
                if (store != _opened)
                {
                    (_ledger, _opened) = (new Ledger(store), store);
                }

                return _ledger!.Genesis.Hash == genesis.Hash ? work(_ledger) : throw Replaced();
            },
            node => node.Genesis.Hash == genesis.Hash ? ask(node) : throw Replaced(),
            cancellation
        );

    private sealed record Remembered(string? Stamp, NodeStatus Status);
}
