using System.Numerics;
using Satchel.Keys;

namespace Satchel.Groat.Node;

/// <summary>A node with no peers and no pool: it mines a block for each submission at once, which the ledger judges like any other.</summary>
internal sealed class EmbeddedGateway(StoreLease lease, Genesis genesis, TimeProvider clock) : IGateway
{
    private Ledger? _ledger;
    private IStore? _opened;

    public Genesis Genesis => genesis;

    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    public static async Task<IGateway> OpenAsync(Connection connection, TimeProvider clock, CancellationToken cancellation)
    {
        var lease = new StoreLease(connection, () => EmbeddedGroat.NewGenesis(clock));
        try
        {
            return new EmbeddedGateway(lease, await lease.UseAsync(store => new LedgerReader(store).Genesis, cancellation), clock);
        }
        catch
        {
            await lease.DisposeAsync();
            throw;
        }
    }

    public Task<NodeStatus> StatusAsync(CancellationToken cancellation) =>
        ReadAsync(
            reader =>
            {
                var tip = reader.Tip;
                return new NodeStatus($"Groat {BlockHeader.CurrentVersion}, embedded", tip.Header, tip.Work, Coin.UsualFee);
            },
            cancellation
        );

    public async Task<AccountReport> AccountAsync(AccountId account, CancellationToken cancellation)
    {
        var state = await ReadAsync(reader => reader.Account(account), cancellation);
        return new AccountReport(state, state.Nonce, PendingChange: 0);
    }

    // With no peers there is no other branch, so every block is final.
    public Task<ulong> SettledNonceAsync(AccountId account, CancellationToken cancellation) =>
        ReadAsync(reader => reader.Account(account).Nonce, cancellation);

    public Task<IReadOnlyList<Movement>> HistoryAsync(AccountId account, int limit, CancellationToken cancellation) =>
        ReadAsync<IReadOnlyList<Movement>>(reader => reader.HistoryPage(account, limit), cancellation);

    public Task<Movement?> PaymentAsync(Hash id, CancellationToken cancellation) =>
        ReadAsync(reader => reader.FindPayment(id), cancellation);

    public Task<Movement?[]> PaymentsAsync(IReadOnlyList<Hash> ids, CancellationToken cancellation) =>
        ReadAsync<Movement?[]>(reader => [.. ids.Select(id => reader.FindPayment(id))], cancellation);

    public Task<InclusionProof?> ProofAsync(Hash id, CancellationToken cancellation) =>
        ReadAsync(reader => reader.FindProof(id), cancellation);

    public Task<Block?> BlockAsync(long height, CancellationToken cancellation) =>
        ReadAsync(reader => reader.HashAt(height) is { } hash ? reader.Block(hash) : null, cancellation);

    public Task<Block?> BlockAsync(Hash hash, CancellationToken cancellation) =>
        ReadAsync(reader => reader.Header(hash) is { } entry && reader.IsOnBestChain(entry) ? reader.Block(hash) : null, cancellation);

    public async Task<Violation?> SubmitAsync(Payment payment, CancellationToken cancellation) =>
        (await SubmitAsync([payment], cancellation))[0];

    public async Task<Violation?[]> SubmitAsync(IReadOnlyList<Payment> payments, CancellationToken cancellation)
    {
        try
        {
            return await UseAsync<Violation?[]>(
                ledger => [.. payments.Chunk(Block.MaxPayments).SelectMany(chunk => Mine(ledger, chunk, cancellation))],
                cancellation
            );
        }
        catch (SatchelException error) when (error is not EndpointException)
        {
            // Even a chain that will not open leaves doubt: it may hold these bytes from an earlier try.
            throw InDoubt(error);
        }
    }

    // The nonce is read and used within one turn, so faucets in several processes cannot collide.
    public Task<Hash> FaucetAsync(AccountId payee, BigInteger units, CancellationToken cancellation) =>
        UseAsync(
            ledger =>
            {
                var faucet = ledger.Reader.Account(DevelopmentAccount.Id);
                if (units > faucet.Balance)
                {
                    throw SatchelException.Failed("insufficient-funds", $"The faucet holds only {Coin.Of(faucet.Balance)}. Ask for less.");
                }

                var key = DevelopmentAccount.PrivateKey;
                var terms = PaymentTerms.Create(Ed25519.PublicKey(key), payee, (ulong)units, fee: 0, faucet.Nonce);
                var payment = Payment.Sign(terms, genesis.Hash, key);
                return Mine(ledger, [payment], cancellation) is [{ } violation]
                    ? throw SatchelException.Failed(violation.Code, violation.Message)
                    : payment.Id;
            },
            cancellation
        );

    public ValueTask DisposeAsync() => lease.DisposeAsync();

    private static EndpointException InDoubt(SatchelException error) =>
        new(error.Code, $"Whether the chain holds the payment is not known. {error.Message}", error);

    private static Violation? Check(Ledger ledger, Payment payment, AccountChanges accounts)
    {
        const string NoPool = " The embedded chain has no pool for it to wait in: broadcast the earlier payments first.";
        var violation = PaymentRules.Check(ledger.Genesis, payment) ?? StateRules.Apply(payment.Terms, accounts);
        return violation?.Code == Rule.NonceGap ? violation with { Message = violation.Message + NoPool } : violation;
    }

    /// <summary>Mines one block of the payments that are new and valid.</summary>
    private Violation?[] Mine(Ledger ledger, Payment[] payments, CancellationToken cancellation)
    {
        var (accounts, chosen) = (new AccountChanges(ledger.Reader.Account), new OrderedDictionary<Hash, Payment>());
        var violations = new Violation?[payments.Length];
        foreach (var (index, payment) in payments.Index())
        {
            if (
                !chosen.ContainsKey(payment.Id)
                && ledger.Reader.PositionOf(payment.Id) is null
                && (violations[index] = Check(ledger, payment, accounts)) is null
            )
            {
                chosen.Add(payment.Id, payment);
            }
        }

        var refusal = chosen.Count == 0 ? null : AddBlock(ledger, [.. chosen.Values], cancellation);
        return [.. payments.Zip(violations, (payment, violation) => chosen.ContainsKey(payment.Id) ? refusal : violation)];
    }

    private Violation? AddBlock(Ledger ledger, Payment[] payments, CancellationToken cancellation)
    {
        // This chain has no other clock to agree with, so setting the machine's back must not lock its owner out.
        var now = Math.Max(Now, ledger.Reader.Tip.Header.Time);
        var block = new Block(Miner.Solve(ledger.Draft(payments, DevelopmentAccount.Id, now), cancellation), payments);
        try
        {
            return ledger.Add(block, now).Violation;
        }
        catch (SatchelException error)
        {
            throw InDoubt(error);
        }
    }

    private Task<T> ReadAsync<T>(Func<LedgerReader, T> read, CancellationToken cancellation) =>
        UseAsync(ledger => read(ledger.Reader), cancellation);

    private Task<T> UseAsync<T>(Func<Ledger, T> work, CancellationToken cancellation) =>
        lease.UseAsync(
            store =>
            {
                if (store != _opened)
                {
                    (_ledger, _opened) = (new Ledger(store), store);
                }

                return _ledger!.Genesis.Hash == genesis.Hash
                    ? work(_ledger)
                    : throw SatchelException.Failed(
                        "wrong-network",
                        "The Groat chain was started afresh during this command. Run it again."
                    );
            },
            cancellation
        );
}
