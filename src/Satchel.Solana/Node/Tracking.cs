using System.Text.Json;

namespace Satchel.Solana;

/// <summary>Hands a transaction to the node, and finds out what became of it.</summary>
internal sealed class Tracking(SolanaNode node, Asset coin)
{
    private const int PreflightFailed = -32002,
        BadSignature = -32003;

    /// <summary>Bounds that this connection has found for transactions that were signed elsewhere.</summary>
    private readonly Dictionary<string, Lifetime> _observed = [];

    public async Task<Submission> SubmitAsync(SignedTransaction signed, CancellationToken cancellation)
    {
        try
        {
            // Preflight would default to finalized, where a fresh blockhash is not known yet.
            var options = new System.Text.Json.Nodes.JsonObject { ["encoding"] = "base64", ["preflightCommitment"] = "confirmed" };
            return (await node.Rpc.CallOnceAsync("sendTransaction", [signed.Raw, options], cancellation)).Text == signed.Id
                ? Submission.Accepted
                : throw EndpointException.BadReply("it answered a submission with another transaction's id");
        }
        catch (RpcException error) when (error.Number == BadSignature)
        {
            return Submission.Refused("bad-signature", "The node refused the transaction, because a signature is invalid.");
        }
        catch (RpcException error)
        {
            var details = new Reply(error.Details, "sendTransaction.data");
            var cause = error.Number == PreflightFailed && error.Details.ValueKind == JsonValueKind.Object ? details["err"].OrNull : null;
            if (cause is { Json.ValueKind: JsonValueKind.String, Text: "AlreadyProcessed" } || error.Says("already been processed"))
            {
                return Submission.Accepted;
            }

            var failure = ProgramErrors.Describe(cause ?? throw error.AsDoubt(), signed.Message(), details["logs"]);
            return Submission.Refused(failure.Code, $"The node refused the transaction, because {failure.Clause}.");
        }
    }

    /// <summary>Only a transaction with no status whose time may be up is asked about singly, since its proof needs calls in order.</summary>
    public async Task<IReadOnlyList<Standing>> TrackAllAsync(IReadOnlyList<SignedTransaction> transactions, CancellationToken cancellation)
    {
        List<Standing> standings = [];
        long? final = null;
        foreach (var some in transactions.Chunk(SolanaNode.MaxStatuses))
        {
            var (statuses, _) = await node.StatusesAsync([.. some.Select(signed => signed.Id)], searchHistory: false, cancellation);
            foreach (var (signed, status) in some.Zip(statuses))
            {
                standings.Add(
                    status is not null ? await StandingAsync(signed, signed.Message(), status, cancellation)
                    : signed.Note(Notes.LastValidHeight) is { } last
                    && (final ??= (await node.TipAsync("finalized", cancellation)).Height) <= last
                        ? new Standing(PaymentState.Unknown)
                    : await TrackAsync(signed, cancellation)
                );
            }
        }

        return standings;
    }

    public async Task<Standing> TrackAsync(SignedTransaction signed, CancellationToken cancellation)
    {
        var message = signed.Message();
        if ((await node.StatusAsync(signed.Id, searchHistory: false, cancellation)).Status is { } recent)
        {
            return await StandingAsync(signed, message, recent, cancellation);
        }

        // The order matters: only a search that starts after the last chance has become final shows that the chance was missed.
        var lifetime = message.IsDurable() ? null : await LifetimeAsync(signed, message, cancellation);
        var final = await node.TipAsync("finalized", cancellation);
        if (final.Height <= lifetime?.LastValidHeight && signed.Note(Notes.LastValidHeight) is not null)
        {
            return new Standing(PaymentState.Unknown);
        }

        try
        {
            // The heights are one node's word, and a wrong one would pay twice, so the blockhash itself must be found dead too.
            var isOver = final.Height > lifetime?.LastValidHeight;
            var (isAlive, checkedAt) = isOver ? await node.CheckBlockhashAsync(message.Blockhash, cancellation) : default;
            var (status, searchedTo) = await node.StatusAsync(signed.Id, searchHistory: true, cancellation);
            return status is not null ? await StandingAsync(signed, message, status, cancellation)
                : message.IsDurable() ? Unknown("It uses a durable nonce, so it can confirm until that nonce is advanced.")
                : lifetime is null
                    ? Unknown(
                        "It was signed elsewhere, and the node does not know its blockhash. It has probably expired, but its bytes do not say when."
                    )
                : !isOver || isAlive || final.Slot <= lifetime.FromSlot ? new Standing(PaymentState.Unknown)
                : checkedAt < final.Slot || searchedTo < checkedAt
                    ? Unknown("Its time is up, but the node that searched for it is behind. Try again in a moment.")
                : await node.FirstSlotAsync(cancellation) > lifetime.FromSlot ? NoHistory()
                // Behind one URL, the node that searched may have less history than the one that told of its own.
                : await node.HasTransactionAsync(signed.Id, cancellation)
                    ? Unknown("The node has the transaction, but no status for it. Try again in a moment.")
                : new Standing(PaymentState.Dropped)
                {
                    HasExpired = true,
                    Reason =
                        $"It expired: its blockhash was good up to height {lifetime.LastValidHeight}, and no block up to there holds it.",
                };
        }
        catch (RpcException)
        {
            return NoHistory();
        }

        static Standing Unknown(string reason) => new(PaymentState.Unknown) { Reason = reason };

        static Standing NoHistory() =>
            Unknown("This node lacks the history to show whether it landed. Ask one that has it: satchel pending --url URL");
    }

    /// <summary>
    /// Bytes from elsewhere have no note. A blockhash that is seen alive dies no later than one that is handed out afterwards, and
    /// while it is alive a node remembers all that used it, so the transaction has not landed before that slot unless it has a status.
    /// </summary>
    private async Task<Lifetime?> LifetimeAsync(SignedTransaction signed, Message message, CancellationToken cancellation)
    {
        if (signed.Note(Notes.LastValidHeight) is { } height)
        {
            return new Lifetime(message.Blockhash, signed.Note(Notes.FromSlot) ?? 0, height);
        }

        if (
            !_observed.ContainsKey(signed.Id)
            && await node.CheckBlockhashAsync(message.Blockhash, cancellation) is (true, var slot)
            && await node.StatusAsync(signed.Id, searchHistory: false, cancellation) is (null, var checkedAt)
            && checkedAt >= slot
            && await node.LatestBlockhashAsync(cancellation) is var latest
            && latest.FromSlot >= slot
        )
        {
            _observed[signed.Id] = new Lifetime(message.Blockhash, slot, latest.LastValidHeight);
        }

        return _observed.GetValueOrDefault(signed.Id);
    }

    private async Task<Standing> StandingAsync(
        SignedTransaction signed,
        Message message,
        SignatureStatus status,
        CancellationToken cancellation
    )
    {
        if (!status.IsConfirmed)
        {
            return new Standing(PaymentState.Pending);
        }

        LandedTransaction? landed = null;
        try
        {
            landed = await node.TransactionAsync(signed.Id, cancellation);
        }
        catch (SatchelException)
        {
            // A node without history, or a busy one, gives the status alone. That settles it, and the bytes fix the fee.
        }

        var failure = status.Error is { } error ? landed?.Failure ?? ProgramErrors.Describe(error, message, null) : null;
        return LandedTransaction.StandingOf(status.Slot, failure) with
        {
            Confirmations = status.Confirmations + 1,
            Time = landed?.Time,
            Fee = landed is null ? signed.Effect.Fee : coin.FromUnits(landed.Fee),
        };
    }
}
