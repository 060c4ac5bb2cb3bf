using System.Numerics;
using System.Text;

namespace Satchel.Groat;

/// <summary>A node's API, as docs/groat-api.md describes it. Ids, hashes and proofs are computed from the bytes, never believed.</summary>
internal sealed partial class HttpGateway : IGateway
{
    public const int MaxBatch = Block.MaxPayments;
    public const int MaxPage = 200;

    private readonly ApiChannel _api;

    private HttpGateway(ApiChannel api, Genesis genesis) => (_api, Genesis) = (api, genesis);

    public Genesis Genesis { get; }

    public static async Task<HttpGateway> OpenAsync(Endpoint endpoint, TimeSpan timeout, CancellationToken cancellation)
    {
        var api = new ApiChannel(endpoint, timeout);
        try
        {
            return new HttpGateway(api, (await api.GetAsync("genesis", cancellation))["raw"].Decode(bytes => Genesis.Parse(bytes)));
        }
        catch
        {
            api.Dispose();
            throw;
        }
    }

    public async Task<NodeStatus> StatusAsync(CancellationToken cancellation)
    {
        var status = await _api.GetAsync("status", cancellation);
        return status["genesis"].ToHash() == Genesis.Hash
            ? new NodeStatus(
                SafeText.Clip(status["version"].Text, 80),
                status["header"].ToHeader(),
                status["work"].ToWork(),
                status["fee"].ToUnits()
            )
            {
                Activity = new NodeActivity(status["pending"].ToIndex(), status["peers"].ToIndex(), status["bestKnownHeight"].Integer),
            }
            : throw SatchelException.Failed("wrong-network", "The node changed to another Groat chain during this command. Run it again.");
    }

    public Task<AccountReport> AccountAsync(AccountId account, CancellationToken cancellation) => AccountAsync(account, "", cancellation);

    public async Task<ulong> SettledNonceAsync(AccountId account, CancellationToken cancellation) =>
        (await AccountAsync(account, $"?confirmations={ChainTip.FinalDepth}", cancellation)).Confirmed.Nonce;

    public async Task<IReadOnlyList<Movement>> HistoryAsync(AccountId account, int limit, CancellationToken cancellation)
    {
        var (movements, cursor) = (new List<Movement>(), (Position?)null);
        while (movements.Count < limit)
        {
            var page = await HistorySliceAsync(account, cursor, Math.Min(limit - movements.Count, MaxPage), cancellation);
            movements.AddRange(page.Pending.Concat(page.Confirmed));
            if (page.Confirmed.Count == 0 || (cursor = page.Next) is null)
            {
                break;
            }
        }

        return [.. movements.Take(limit)];
    }

    public async Task<Movement?> PaymentAsync(Hash id, CancellationToken cancellation)
    {
        var movement = (await _api.FindAsync($"payments/{id}", cancellation))?.ToMovement();
        return movement is null || movement.Payment?.Id == id ? movement : throw EndpointException.BadReply("it sent another payment");
    }

    public async Task<Movement?[]> PaymentsAsync(IReadOnlyList<Hash> ids, CancellationToken cancellation)
    {
        var movements = new Movement?[ids.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = cancellation };
        await Parallel.ForAsync(0, ids.Count, options, async (index, stop) => movements[index] = await PaymentAsync(ids[index], stop));
        return movements;
    }

    public async Task<InclusionProof?> ProofAsync(Hash id, CancellationToken cancellation)
    {
        if (await _api.FindAsync($"payments/{id}/proof", cancellation) is not { } reply)
        {
            return null;
        }

        var siblings = reply["proof"].Items.Select(ApiReplies.ToHash).ToList();
        var proof = new InclusionProof(reply["header"].ToHeader(), id, reply["index"].ToIndex(), siblings);
        return proof.IsValid && HasWork(proof.Header) ? proof : throw EndpointException.BadReply("its proof of the payment does not hold");
    }

    public Task<Block?> BlockAsync(long height, CancellationToken cancellation) =>
        BlockAsync($"{height}", block => block.Header.Height == height, cancellation);

    public Task<Block?> BlockAsync(Hash hash, CancellationToken cancellation) =>
        BlockAsync($"{hash}", block => block.Hash == hash, cancellation);

    public async Task<Violation?> SubmitAsync(Payment payment, CancellationToken cancellation) =>
        (await OfferAsync(payment, cancellation)).Violation;

    public async Task<Violation?[]> SubmitAsync(IReadOnlyList<Payment> payments, CancellationToken cancellation)
    {
        var violations = new List<Violation?>(payments.Count);
        foreach (var batch in payments.Chunk(MaxBatch))
        {
            var bytes = new byte[batch.Length * Payment.Size];
            for (var index = 0; index < batch.Length; index++)
            {
                batch[index].Bytes.CopyTo(bytes.AsSpan(index * Payment.Size));
            }

            var results = (await _api.PostAsync("payments/batch", bytes, "application/octet-stream", cancellation))["results"].Items;
            violations.AddRange(
                results.Count == batch.Length
                    ? results.Zip(batch, (result, payment) => result.ToResult(payment).Violation)
                    : throw EndpointException.BadReply($"it gave {results.Count:N0} results for {batch.Length:N0} payments")
            );
        }

        return [.. violations];
    }

    /// <summary>Submits a payment, and also says whether the node had not seen it before.</summary>
    public async Task<(bool IsNew, Violation? Violation)> OfferAsync(Payment payment, CancellationToken cancellation)
    {
        var body = Encoding.ASCII.GetBytes(Hex.Encode(payment.Bytes));
        return (await _api.PostAsync("payments", body, "text/plain", cancellation)).ToResult(payment);
    }

    public Task<Hash> FaucetAsync(AccountId payee, BigInteger units, CancellationToken cancellation) =>
        RemoteFaucet.PayAsync(this, payee, units, cancellation);

    public ValueTask DisposeAsync()
    {
        _api.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<AccountReport> AccountAsync(AccountId account, string query, CancellationToken cancellation)
    {
        var reply = await _api.GetAsync($"accounts/{account}{query}", cancellation);
        var state = new AccountState(reply["balance"].ToUnits(), reply["nonce"].ToNonce(), reply["scrypTime"].Integer);
        return reply["address"].Text == account.ToString()
            ? new AccountReport(state, reply["nextNonce"].ToNonce(), reply["pending"].ToChange())
            : throw EndpointException.BadReply("it sent another account");
    }

    private async Task<Block?> BlockAsync(string name, Func<Block, bool> isAsked, CancellationToken cancellation)
    {
        var block = (await _api.FindAsync($"blocks/{name}/raw", cancellation))?["raw"].Decode(bytes => Block.Parse(bytes));
        return block is null || (isAsked(block) && BodyRules.CheckMatch(block) is null && HasWork(block.Header))
            ? block
            : throw EndpointException.BadReply("it sent another block, or one whose payments or work do not match its header");
    }

    // A header names its own target, so that must be one that this chain allows.
    private bool HasWork(BlockHeader header) =>
        header.ComputeHash() is var hash
        && (hash == Genesis.Hash || (hash.IsAtMost(header.Target) && header.Target.IsAtMost(Genesis.Settings.Target)));
}
